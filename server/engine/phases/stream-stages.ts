import { transformBody } from '../../http/body.ts';
import type { ClientResponse } from '../../http/messages.ts';
import type { Reply } from '../../http/reply.ts';
import { toClientResponse } from '../../http/reply.ts';
import type { Effects } from '../effects/registry.ts';
import type { Exchange } from '../exchange/exchange.ts';

export const CHECKSUMS = ['content-md5', 'digest', 'content-digest', 'repr-digest'];

/** Puts the effects that work on the bytes as they are sent into the body's way. */
export function withStreamStages(exchange: Exchange, effects: Effects, outgoing: ClientResponse): ClientResponse {
  let result = outgoing;
  for (const offer of effects.planFor(exchange.decision.actions).stream) {
    const stage = offer(exchange);
    if (!stage) continue;
    if (!stage.keepsLength) for (const name of CHECKSUMS) result.headers.remove(name);
    const length = stage.keepsLength ? result.length : undefined;
    result = { ...result, length, body: transformBody(result.body, stage.transform) };
  }
  return result;
}

/** Answers in place of the site, which will not be sent the rest of the request. */
export function respondLocally(exchange: Exchange, effects: Effects, reply: Reply): ClientResponse {
  exchange.request.body?.cancel();
  exchange.response?.body.cancel();
  return withStreamStages(exchange, effects, toClientResponse(reply));
}
