import { isLoopback } from '../../http/addresses.ts';
import { HeaderList } from '../../http/headers.ts';
import { isText } from '../effects/content-types.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';

const SMALLEST_WORTH_COMPRESSING = 1024;

/** A site may leave an HTTPS page uncompressed so that its size betrays no secret in it. */
function gainsByDefault({ client, request }: Exchange, { received }: ProxyResponse): boolean {
  return !isLoopback(client.host) && (received.has('content-encoding') || request.target.scheme === 'http');
}

/** Whether a rewritten body is to be sent as gzip; the headers then say so. Its `length` may be unknown. */
export function announceGzip(exchange: Exchange, response: ProxyResponse, length = Infinity): boolean {
  const isWanted = exchange.snapshot.settings.enableCompression ?? gainsByDefault(exchange, response);
  if (!isWanted || length < SMALLEST_WORTH_COMPRESSING || !isText(exchange, response)) return false;
  const accepted = new HeaderList(exchange.received.headers).tokens('accept-encoding');
  if (!accepted.some((coding) => /^gzip(?!\s*;\s*q=0(\.0*)?$)/.test(coding))) return false;
  response.headers.set('Content-Encoding', 'gzip');
  if (!response.headers.tokens('vary').includes('accept-encoding')) response.headers.append('Vary', 'Accept-Encoding');
  return true;
}
