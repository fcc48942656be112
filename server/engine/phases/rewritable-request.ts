// A body that may be rewritten has to come whole, and in a coding that Privet can undo.
import { isKnownCoding } from '../../filtering/codings/decode.ts';
import type { HeaderList } from '../../http/headers.ts';
import { isAdminHost } from '../../http/own-addresses.ts';
import type { Exchange } from '../exchange/exchange.ts';

export const RANGE_HEADERS = ['range', 'if-range', 'request-range'];
/** They ask for a body that is coded against one that the browser has (RFC 9842). */
const DICTIONARY_HEADERS = ['available-dictionary', 'dictionary-id'];
const USUAL_OFFER = /^gzip, deflate(, br)?(, zstd)?$/;

/** Such a request keeps its range, since it can be sent again without one. Privet's own pages always come whole. */
export function canAskAgain({ request, kind }: Exchange): boolean {
  return kind === 'plain' && request.method === 'GET' && !request.body && !isAdminHost(request.target.host);
}

function removeLaterRange(headers: HeaderList): void {
  const startsAtZero = (value: string | undefined): boolean => value?.startsWith('bytes=0-') === true;
  // If-Range goes with its Range: without it, a part of a changed file could come.
  if (startsAtZero(headers.get('range'))) return;
  for (const name of RANGE_HEADERS) headers.update(name, (value) => (startsAtZero(value) ? value : undefined));
}

function withKnownCodings(offer: string): string {
  if (USUAL_OFFER.test(offer)) return offer;
  const items = offer.split(',');
  const isHarmless = (item: string): boolean => /^\s*$|;\s*q=0(\.0*)?\s*$/i.test(item);
  const kept = items.filter((item) => isHarmless(item) || isKnownCoding(item.replace(/;.*/, '').trim().toLowerCase()));
  return kept.length === items.length ? offer : kept.join(',').trim() || 'identity';
}

export function askForRewritableBody(exchange: Exchange): void {
  const { headers } = exchange.request;
  if (!canAskAgain(exchange)) removeLaterRange(headers);
  headers.update('accept-encoding', withKnownCodings);
  for (const name of DICTIONARY_HEADERS) headers.remove(name);
}
