import type { Opening } from '../../filtering/page/opening.ts';
import { HeaderList } from '../../http/headers.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';
import { mediaTypeOf } from './content-types.ts';
import type { PageKind } from './effect.ts';

/** A `relay` gets a page for a browser to show later, and a `script` asks for something that it reads itself. */
type Asker = 'navigation' | 'unknown' | 'relay' | 'script';

const FRAME_DESTINATIONS = new Set(['document', 'iframe', 'frame', 'fencedframe', 'object', 'embed']);

/** Browsers send Sec-Fetch-* to HTTPS sites only; elsewhere Accept has to do. */
function askerOf({ received }: Exchange): Asker {
  const headers = new HeaderList(received.headers);
  const destination = headers.get('sec-fetch-dest');
  const accept = headers.get('accept') ?? '*/*';
  const referrer = headers.get('referer');
  if (destination === undefined) {
    if (headers.has('x-requested-with') && !accept.startsWith('text/html,application/xhtml')) return 'script';
    if (accept.startsWith('text/html')) return 'navigation';
    if (!accept.startsWith('*/*')) return 'script';
    return headers.has('accept') && referrer !== undefined ? 'relay' : 'unknown';
  }
  if (FRAME_DESTINATIONS.has(destination) || headers.get('sec-fetch-mode') === 'navigate') return 'navigation';
  // Routers such as Turbo ask for HTML, and a service worker fills its cache with its own script as the referrer.
  const isFromWorker = /\.m?js($|\?)/.test(referrer ?? '');
  return destination === 'empty' && (accept.startsWith('text/html') || isFromWorker) ? 'relay' : 'script';
}

/** Whether the head leaves it open that the body is an HTML page. */
export function mayBePage(exchange: Exchange, response: ProxyResponse): boolean {
  const type = mediaTypeOf(response);
  const isHtml = type === 'text/html' || type === 'application/xhtml+xml' || type === '';
  if (!isHtml && !exchange.decision.actions.has('force-text-mode')) return false;
  const { headers } = response;
  const isWide = /utf-?(16|32)|ucs-?2/i.test(headers.get('content-type') ?? '');
  return !isWide && !/^attachment/i.test(headers.get('content-disposition') ?? '') && askerOf(exchange) !== 'script';
}

/** For a response that `mayBePage`. Undefined where its start shows that it is none. */
export function pageKindOf(exchange: Exchange, response: ProxyResponse, opening: Opening): PageKind | undefined {
  const asker = askerOf(exchange);
  const sentType = response.headers.get('content-type');
  const runsAsHtml = sentType === undefined || /^text\/html/i.test(sentType);
  if (opening === 'document') return runsAsHtml ? 'page' : 'markup';
  if (opening === 'data' || asker === 'relay' || mediaTypeOf(response) === '') return undefined;
  return asker === 'navigation' && runsAsHtml ? 'page' : 'markup';
}
