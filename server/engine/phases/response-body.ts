import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { canDecode, decodeBody } from '../../filtering/decode.ts';
import { HeaderList } from '../../http/headers.ts';
import { isText } from '../effects/content-types.ts';
import type { BodyRewrite } from '../effects/effect.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';

const CHECKSUMS = ['content-md5', 'digest', 'content-digest', 'repr-digest'];
const SMALLEST_WORTH_COMPRESSING = 1024;
const compress = promisify(gzip);

export function hasBody({ request }: Exchange, { message }: ProxyResponse): boolean {
  const { statusCode = 0 } = message;
  return request.method !== 'HEAD' && statusCode >= 200 && statusCode !== 204 && statusCode !== 304;
}

/** What the actions want done to the body; nothing where it is partial, too large or in an unknown coding. */
export function bodyRewritesFor(exchange: Exchange, response: ProxyResponse): BodyRewrite[] {
  const { received, message } = response;
  if (!hasBody(exchange, response) || message.statusCode === 206) return [];
  const offers = exchange.services.effects
    .planFor(exchange.decision.actions)
    .body.map((effect) => effect(exchange, response));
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
): Promise<Buffer> {
  const codings = response.received.tokens('content-encoding');
  let body = await decodeBody(original, codings, exchange.snapshot.settings, exchange.services.workers);
  if (!body) return original;
  response.headers.remove('content-encoding');
  for (const rewrite of rewrites) body = await rewrite(body);
  body = await compressIfWanted(exchange, response, body);
  if (body !== original) for (const name of CHECKSUMS) response.headers.remove(name);
  return body;
}
