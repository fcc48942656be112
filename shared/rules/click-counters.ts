// Tells a click counter from the many other URLs that hold a URL. A missed counter costs one count, and a wrong guess
// breaks a page, so a URL must look like a counter and like nothing else.

import { knownCounterParameters } from './known-counters.ts';
import { anyOf, percentDecode, type QueryParameter, type SplitPath, splitPath } from './query.ts';
import { carriesSignIn, isSignIn } from './sign-in.ts';
import { isSameSite } from './sites.ts';
import { parseUrl, type Target } from './target.ts';

const VERB = 'clicks?|clk|out|outbound|outgoing|redirect(?:or|er|ion)?|redir|go|away|exit|leave|leaving|jump|link|url';
const NOUN = 'track(?:er|ing)?|count(?:er)?|external|visit|offsite|deref(?:er)?';
const AFFIX = 'to|through|thru|ads?|banner|aff|ext|site';
const WORD = `(?:${VERB}|${NOUN})`;

/** Such as "out", "click-tracker.cgi", "goto.php" or "LinkClick.aspx". */
const COUNTER_SEGMENT = anyOf(String.raw`
  (?:(?:(?:${AFFIX})[-_]?)?${WORD}(?:[-_]?(?:${WORD}|${AFFIX})){0,2}|[rlc]|rd|ct)(?:\.(?:php|aspx?|ashx|cgi|pl|jsp|cfm|do|html?))?
`);

/** These mean a counter whatever follows them, as /r/ or /link/ do not. */
const SURE_SEGMENT = anyOf('click clk out outbound redirect redir away');

const COUNTER_HOST = /^(?:clicks?|clk|out|redirect|redir|go|away|exit|links?|l|track(?:er|ing)?|counter)\.[^.]+\./;

/** Folders of services that do something with a URL, whatever their last segment is called. */
const SERVICE_SEGMENT = anyOf(`
  api apis _api ajax rest graphql rpc wp-json admin wp-admin account accounts session sessions sign log
  search find share sharer sharing submit intent add new create edit save bookmarks? shorten check scan test stats tools?
  archives? wayback cache proxy fetch translate reader preview embed oembed
  img images? thumbs? thumbnails? resize cart checkout pay payments? billing
`);

const DESTINATION_PARAMETER = anyOf(`
  (?:(?:to|target|dest|destination|link|go|goto|out|redirect|redir|exit|external|landing|click|ad)[-_]?)?(?:url|link|href|to)
  uri u r d l t target dest destination go out redirect redir rurl site away jump
`);

/** Where the click came from, which a counter notes too. */
const SOURCE_PARAMETER = anyOf('ref referr?er from source page utm_.*');

/** Signs that the site has more to do than count: a return address, credentials, or an image to scale. */
const TASK_PARAMETER = anyOf(`
  return.* .*callback.* next.* continue back.* success.* cancel.* service
  (?:access_|auth_|login_|sso_)?token ticket jwt otp state api_?key w width height format
`);

const WEB_URL = /^https?:\/\//i;
const URL_IN_PATH = /\/https?(?::|%3a)(?:\/|%2f)/i;

/** Some counters encode their destination twice. */
function decodeUrl(value: string): string | undefined {
  const once = percentDecode(value);
  const url = WEB_URL.test(once) ? once : percentDecode(once);
  return WEB_URL.test(url) ? url : undefined;
}

function isId(segment: string): boolean {
  return /\d/.test(segment) && !/\.[a-z]+$/i.test(segment);
}

/** The segment that says what a path is for. Those that only name a link or campaign are passed over. */
function nameIn(pathname: string): string | undefined {
  const segments = pathname.split('/');
  const sure = segments.find((segment) => SURE_SEGMENT.test(segment));
  return sure ?? segments.findLast((segment) => segment !== '' && !isId(segment));
}

function isService(url: SplitPath): boolean {
  return isSignIn(url) || url.pathname.split('/').some((segment) => SERVICE_SEGMENT.test(segment));
}

/** As in /out/https://example.com/?a=1, or with the URL encoded as one segment. */
function destinationInPath({ path }: Target, start: number): string | undefined {
  const counter = splitPath(path.slice(0, start));
  if (!COUNTER_SEGMENT.test(nameIn(counter.pathname) ?? '') || isService(counter)) return undefined;
  const rest = path.slice(start + 1);
  return WEB_URL.test(rest) ? rest : decodeUrl(rest.replace(/[/?].*/s, ''));
}

function isDestination({ name }: QueryParameter, counterName: string): boolean {
  // After a name such as "go", "q" is more likely to be a search.
  return DESTINATION_PARAMETER.test(name) || (name === 'q' && /url|redir|out|click/i.test(counterName));
}

function destinationInQuery({ host }: Target, url: SplitPath): string | undefined {
  const name = nameIn(url.pathname);
  const looksLikeCounter = name === undefined ? COUNTER_HOST.test(host) : COUNTER_SEGMENT.test(name);
  if (!looksLikeCounter || isService(url)) return undefined;
  if (WEB_URL.test(url.query)) return url.query;
  if (url.parameters.some((parameter) => TASK_PARAMETER.test(parameter.name))) return undefined;
  if (url.parameters.length === 1 && !url.query.includes('=')) return decodeUrl(url.query);

  const [only, ...others] = url.parameters.filter((each) => !SOURCE_PARAMETER.test(each.name) && decodeUrl(each.value));
  if (!only || others.length > 0 || !isDestination(only, name ?? '')) return undefined;
  // Where a URL with a query was not encoded, nothing tells whose the parameters after it are.
  const isAmbiguous = only.value.includes('?') && only !== url.parameters.at(-1);
  return isAmbiguous ? undefined : decodeUrl(only.value);
}

function findDestination(target: Target): string | undefined {
  const url = splitPath(target.path);
  const known = knownCounterParameters(target, url.pathname);
  if (known) {
    const candidates = url.parameters.filter(({ name }) => known.includes(name));
    return candidates.map(({ value }) => decodeUrl(value)).find((destination) => destination !== undefined);
  }
  const start = url.pathname.search(URL_IN_PATH);
  return start < 0 ? destinationInQuery(target, url) : destinationInPath(target, start);
}

/** Where a click counter leads; undefined for any other URL. */
export function destinationOfCounter(target: Target): string | undefined {
  const url = findDestination(target);
  const destination = url === undefined ? undefined : parseUrl(url);
  // An address on the same site is one to return to, and a login may need what the counter's answer sets.
  if (!destination || isSameSite(destination, target) || carriesSignIn(splitPath(destination.path))) return undefined;
  return url;
}
