import { isWithinDomain } from '../text/host-name.ts';
import { hostOf, type Target } from './target.ts';

/** A domain or an expression for the host; the path; and the parameters that may hold the destination. */
type KnownCounter = readonly [host: string | RegExp, path: RegExp, parameters: readonly string[]];

const GOOGLE = /^(?:www\.)?google\.(?:com|(?:com?\.)?[a-z]{2})$/;

const KNOWN_COUNTERS: readonly KnownCounter[] = [
  [GOOGLE, /^\/url$/, ['q', 'url']],
  [GOOGLE, /^\/aclk$/, ['adurl']],
  ['youtube.com', /^\/redirect$/, ['q']],
  ['duckduckgo.com', /^\/l\/$/, ['uddg']],
  ['facebook.com', /^\/l\.php$/, ['u']],
  ['l.messenger.com', /^\/l\.php$/, ['u']],
  ['l.instagram.com', /^\/$/, ['u']],
  [/^l\.threads\.(?:net|com)$/, /^\/$/, ['u']],
  ['out.reddit.com', /^\//, ['url']],
  ['linkedin.com', /^\/(?:redir\/redirect|safety\/go)\/?$/, ['url']],
  ['tiktok.com', /^\/link\/v2$/, ['target']],
  ['t.umblr.com', /^\/redirect$/, ['z']],
  ['vk.com', /^\/away(?:\.php)?$/, ['to']],
  ['steamcommunity.com', /^\/linkfilter\/?$/, ['u', 'url']],
  ['medium.com', /^\/r\/?$/, ['url']],
  ['slack-redir.net', /^\/link$/, ['url']],
  ['gate.sc', /^\/$/, ['url']],
  ['awin1.com', /^\/cread\.php$/, ['ued', 'p']],
  ['click.linksynergy.com', /^\/(?:deeplink|link)$/, ['murl']],
  [/^go\.(?:skimresources|redirectingat)\.com$/, /^\/$/, ['url']],
  ['redirect.viglink.com', /^\/$/, ['u']],
  ['shareasale.com', /^\/r\.cfm$/, ['urllink']],
];

/** The parameters in which a well-known click counter has the destination; undefined for any other URL. */
export function knownCounterParameters(target: Target, pathname: string): readonly string[] | undefined {
  const name = hostOf(target);
  const isOn = (host: string | RegExp): boolean =>
    typeof host === 'string' ? isWithinDomain(name, host) : host.test(name);
  return KNOWN_COUNTERS.find(([host, path]) => isOn(host) && path.test(pathname))?.[2];
}
