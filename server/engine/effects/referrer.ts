import { anyOf, splitPath } from '../../../shared/rules/query.ts';
import { isSignIn } from '../../../shared/rules/sign-in.ts';
import { isSameSite } from '../../../shared/rules/sites.ts';
import { parseUrl, type Target } from '../../../shared/rules/target.ts';
import { HeaderList } from '../../http/headers.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { purposeOf } from '../exchange/purpose.ts';
import { type Effect, parameterOf } from './effect.ts';

/** A key that a service takes only from the sites that its owner has named. */
const KEY_PARAMETER = anyOf('key api[-_]?key access[-_]?token app[-_]?id subscription-key');
/** Over plain HTTP, a frame looks like a link that was followed. */
const EMBED_PATH = /\/(?:embed|embeds|player|widgets?)(?:[/.]|$)/i;

function homePageOf({ scheme, authority }: Target): string {
  return `${scheme}://${authority}/`;
}

function isSameHost(referrer: string, target: Target): boolean {
  return parseUrl(referrer)?.authority.toLowerCase() === target.authority.toLowerCase();
}

/** Only a followed link or an image does without the truth; for all else, a site may decide by who asks. */
function canBeForged({ kind, request: { method, target }, received }: Exchange): boolean {
  const headers = new HeaderList(received.headers);
  const purpose = purposeOf(kind, { method, target, headers });
  if (purpose === 'other' || headers.has('origin')) return false;
  const url = splitPath(target.path);
  if (isSignIn(url) || url.parameters.some(({ name }) => KEY_PARAMETER.test(name))) return false;
  const mayBeFrame = purpose === 'page' && !headers.has('sec-fetch-dest');
  return !(mayBeFrame && (EMBED_PATH.test(url.pathname) || target.host.startsWith('player.')));
}

/** Another site learns at most the site that one came from, and never the page. */
function forgedAcrossSites(referrer: string, exchange: Exchange): string {
  const { target } = exchange.request;
  const source = parseUrl(referrer);
  if (source && isSameSite(source, target)) return referrer;
  if (canBeForged(exchange)) return homePageOf(target);
  return source ? homePageOf(source) : referrer;
}

function hiddenReferrer(referrer: string, exchange: Exchange): string | undefined {
  const { target } = exchange.request;
  const parameter = parameterOf(exchange, 'hide-referrer');
  const homePage = homePageOf(target);
  switch (parameter.toLowerCase()) {
    case 'block':
      return undefined;
    case 'forge':
      return homePage;
    case 'conditional-block':
      return isSameHost(referrer, target) ? referrer : undefined;
    case 'conditional-forge':
      return isSameHost(referrer, target) ? referrer : homePage;
    case 'forge-cross-site':
      return forgedAcrossSites(referrer, exchange);
    default:
      return parameter;
  }
}

export const hideReferrer: Effect = {
  when: ['hide-referrer'],
  request(exchange) {
    exchange.request.headers.update('referer', (referrer) => hiddenReferrer(referrer, exchange));
  },
};
