import { Body } from '../../http/body.ts';
import { brokenRequest } from '../../http/failure.ts';
import { HeaderList } from '../../http/headers.ts';
import type { ClientRequest } from '../../http/messages.ts';
import { isGrpc } from '../../http/messages.ts';
import { usualStatusText } from '../../http/vocabulary.ts';
import type { BodyFilters } from '../effects/body-filters.ts';
import { enabledFilters } from '../effects/line-filters.ts';
import { tagRequestBody } from '../effects/tagging.ts';
import type { Exchange } from '../exchange/exchange.ts';

/** The type alone would let any page slip past the filters, but no page can send all of this. */
function isGrpcCall({ protocol }: ClientRequest, sent: HeaderList): boolean {
  return protocol === 'HTTP/2' && isGrpc(sent) && sent.has('te') && !sent.has('content-length');
}

/** Left alone are an empty body, one that is known to be past `buffer-limit`, and gRPC, which may wait for answers. */
export function needsRequestBody({ decision, request, arrival, received, snapshot }: Exchange): boolean {
  if (!request.body) return false;
  if (!decision.actions.has('client-body-filter') && !decision.actions.has('client-body-tagger')) return false;
  const sent = new HeaderList(received.headers);
  return !isGrpcCall(arrival, sent) && Number(sent.get('content-length') ?? 0) <= snapshot.settings.bufferLimit;
}

/** Reads the body, tags it and then filters it, since a tag can switch a filter on. */
export async function processRequestBody(exchange: Exchange, bodies: BodyFilters): Promise<void> {
  const { request, snapshot } = exchange;
  const { body } = request;
  const fits = await body?.gather(snapshot.settings.bufferLimit).catch((error: unknown) => {
    throw brokenRequest(error);
  });
  if (!body || !fits) return;
  const data = body.take();
  await tagRequestBody(exchange, data, bodies);
  request.body = Body.of(await bodies.run(exchange, enabledFilters(exchange, 'client-body-filter'), data));
}

/**
 * A client that sent `Expect: 100-continue` waits for the site's word before its body. This gives Privet's own, and
 * is for where Privet needs the body itself or the site will not be asked.
 */
export function inviteBody({ request, arrival, received }: Exchange): void {
  if (!request.body || !new HeaderList(received.headers).tokens('expect').includes('100-continue')) return;
  request.headers.remove('expect');
  arrival.inform({ status: 100, statusText: usualStatusText(100), headers: new HeaderList() });
}

/** HTTP/1.0 has no interim responses, and a rule may have taken the question away. */
export function leavesExpectToSite({ request }: Exchange): boolean {
  return request.version === '1.1' && request.headers.has('expect');
}
