import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Unzstd } from '../../filtering/decode.ts';
import { canDecode, decodeBody } from '../../filtering/decode.ts';
import { transformBody } from '../../http/body.ts';
import { HeaderList } from '../../http/headers.ts';
import type { ClientResponse } from '../../http/messages.ts';
import { hasBody } from '../../http/messages.ts';
import type { Reply } from '../../http/reply.ts';
import { toClientResponse } from '../../http/reply.ts';
import { isText } from '../effects/content-types.ts';
import type { BodyRewrite } from '../effects/effect.ts';
import type { Effects } from '../effects/registry.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';

const CHECKSUMS = ['content-md5', 'digest', 'content-digest', 'repr-digest'];
const SMALLEST_WORTH_COMPRESSING = 1024;
const compress = promisify(gzip);

/** What the actions want done to the body; nothing where it is partial, too large or in an unknown coding. */
export function bodyRewritesFor(exchange: Exchange, response: ProxyResponse, effects: Effects): BodyRewrite[] {
  const { received, receivedStatus } = response;
  if (!hasBody(exchange.request.method, receivedStatus) || receivedStatus === 206) return [];
  const offers = effects.planFor(exchange.decision.actions).body.map((effect) => effect(exchange, response));
  const rewrites = offers.filter((rewrite) => rewrite !== undefined);
  if (rewrites.length === 0) return rewrites;
  const isTooLarge = Number(received.get('content-length')) > exchange.snapshot.settings.bufferLimit;
  return isTooLarge || !canDecode(received.tokens('content-encoding')) ? [] : rewrites;
}

async function compressIfWanted(exchange: Exchange, response: ProxyResponse, body: Buffer): Promise<Buffer> {
  const { enableCompression, compressionLevel } = exchange.snapshot.settings;
  if (!enableCompression || body.length < SMALLEST_WORTH_COMPRESSING || !isText(exchange, response)) return body;
  const accepted = new HeaderList(exchange.received.headers).tokens('accept-encoding');
  if (!accepted.some((coding) => /^gzip(?!\s*;\s*q=0(\.0*)?$)/.test(coding))) return body;
  response.headers.set('Content-Encoding', 'gzip');
  if (!response.headers.tokens('vary').includes('accept-encoding')) response.headers.append('Vary', 'Accept-Encoding');
  return compress(body, { level: compressionLevel });
}

/** Decodes the body, rewrites it and mends the headers to match. One that cannot be decoded comes back as it is. */
export async function rewriteBody(
  exchange: Exchange,
  response: ProxyResponse,
  original: Buffer,
  rewrites: readonly BodyRewrite[],
  workers: Unzstd,
): Promise<Buffer> {
  const codings = response.received.tokens('content-encoding');
  let body = await decodeBody(original, codings, exchange.snapshot.settings, workers);
  if (!body) return original;
  response.headers.remove('content-encoding');
  for (const rewrite of rewrites) body = await rewrite(body);
  body = await compressIfWanted(exchange, response, body);
  if (body !== original) for (const name of CHECKSUMS) response.headers.remove(name);
  return body;
}

/** Puts the effects that work piece by piece into the body's way. There is no `response` where Privet answers itself. */
export function withStreamStages(
  exchange: Exchange,
  effects: Effects,
  outgoing: ClientResponse,
  response?: ProxyResponse,
): ClientResponse {
  let result = outgoing;
  for (const offer of effects.planFor(exchange.decision.actions).stream) {
    const stage = offer(exchange, response);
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
