import { canDecode } from '../../filtering/codings/decode.ts';
import { gzipPieces, gzipWhole } from '../../filtering/codings/encode.ts';
import { MAX_OPENING_BYTES, type Opening, openingOf } from '../../filtering/page/opening.ts';
import { Body, transformBody } from '../../http/body.ts';
import type { ClientResponse } from '../../http/messages.ts';
import { hasBody } from '../../http/messages.ts';
import type { BodyFacts, BodyOffer, BodyRewrite } from '../effects/effect.ts';
import { mayBePage, pageKindOf } from '../effects/page-kind.ts';
import type { Effects } from '../effects/registry.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';
import { announceGzip } from './compression.ts';
import { ReadAhead } from './read-ahead.ts';
import { CHECKSUMS } from './stream-stages.ts';

export type Rewritten = Pick<ClientResponse, 'body' | 'length'>;

/** A body that is all there this soon is rewritten in one go, which is less work and lets it have a length. */
const PROMPT = { bytes: 512 * 1024, milliseconds: 10 };
const NO_BYTES = Buffer.alloc(0);
/** Enough to tell nearly every page by, and to find its charset. */
const USUAL_OPENING_BYTES = 2048;

/** What the actions want done to the body, judged by the head. Nothing where its coding is unknown. */
export function bodyOffersFor(exchange: Exchange, response: ProxyResponse, effects: Effects): BodyOffer[] {
  if (!hasBody(exchange.request.method, response.receivedStatus) || !effects.mayRewriteBody(exchange)) return [];
  const isPossiblePage = mayBePage(exchange, response);
  const offers = effects
    .planFor(exchange.decision.actions)
    .body.map((offer) => offer(exchange, response, isPossiblePage))
    .filter((offer) => offer !== undefined);
  return offers.length > 0 && canDecode(response.received.tokens('content-encoding')) ? offers : [];
}

function readOpening({ data, isOver }: ReadAhead): Opening | undefined {
  const within = (bytes: number): Opening | undefined =>
    openingOf(data.toString('latin1', 0, bytes), isOver && data.length <= bytes);
  return within(USUAL_OPENING_BYTES) ?? within(MAX_OPENING_BYTES);
}

/** Reads all of the body where an offer waits for it or it comes promptly, and otherwise just enough to tell a page. */
async function readAhead(
  exchange: Exchange,
  response: ProxyResponse,
  offers: readonly BodyOffer[],
): Promise<ReadAhead> {
  const { body, received } = response;
  const { bufferLimit } = exchange.snapshot.settings;
  const waits = offers.some((offer) => offer.waits) && !(Number(received.get('content-length')) > bufferLimit);
  // What came of a body that broke off is still delivered.
  if (waits) await body.gather(bufferLimit).catch(() => false);
  else await body.gatherBriefly(PROMPT.bytes, PROMPT.milliseconds);
  const ahead = new ReadAhead(body, received.tokens('content-encoding'));
  const isAllThere = body.hasArrived || body.failure !== undefined;
  const wanted = waits ? bufferLimit : Math.min(PROMPT.bytes, bufferLimit);
  await ahead.readUntil(() => ahead.length > (isAllThere ? wanted : 0));
  if (mayBePage(exchange, response)) await ahead.readUntil(() => readOpening(ahead) !== undefined);
  return ahead;
}

function factsOf(exchange: Exchange, response: ProxyResponse, ahead: ReadAhead): BodyFacts {
  const opening = mayBePage(exchange, response) ? readOpening(ahead) : undefined;
  return {
    isWhole: ahead.isOver && ahead.length <= exchange.snapshot.settings.bufferLimit,
    kind: opening && pageKindOf(exchange, response, opening),
    start: ahead.data.toString('latin1', 0, USUAL_OPENING_BYTES),
  };
}

async function passThrough(rewrites: readonly BodyRewrite[], original: Buffer, isLast: boolean): Promise<Buffer> {
  let piece = original;
  for (const rewrite of rewrites) if (isLast || piece.length > 0) piece = await rewrite(piece, isLast);
  return piece;
}

/** What came before a failure goes out first, with all that was held back. */
async function* rewritePieces(
  ahead: ReadAhead,
  rewrites: readonly BodyRewrite[],
  isWhole: boolean,
): AsyncGenerator<Buffer> {
  if (isWhole) {
    yield await passThrough(rewrites, ahead.data, true);
    throw ahead.failure;
  }
  try {
    for await (const piece of ahead.pieces()) yield await passThrough(rewrites, piece, false);
  } finally {
    yield await passThrough(rewrites, NO_BYTES, true);
  }
}

async function rewriteAtOnce(
  exchange: Exchange,
  response: ProxyResponse,
  original: Buffer,
  rewrites: readonly BodyRewrite[],
): Promise<Rewritten> {
  let data = await passThrough(rewrites, original, true);
  if (announceGzip(exchange, response, data.length)) {
    data = await gzipWhole(data, exchange.snapshot.settings.compressionLevel);
  }
  if (data !== original || response.received.has('content-encoding')) {
    for (const name of CHECKSUMS) response.headers.remove(name);
  }
  return { body: Body.of(data, response.body.trailers), length: String(data.length) };
}

/**
 * Decodes the body, rewrites it and mends the headers to match. Undefined where it passes as it came: no offer is
 * taken up, or its start is unusable.
 */
export async function rewriteBody(
  exchange: Exchange,
  response: ProxyResponse,
  offers: readonly BodyOffer[],
): Promise<Rewritten | undefined> {
  const { headers, received } = response;
  const ahead = await readAhead(exchange, response, offers);
  if ((await ahead.isUnusable()) && (await ahead.putBack())) return undefined;
  const facts = factsOf(exchange, response, ahead);
  const rewrites = offers.flatMap((offer) => offer.start(facts) ?? []);
  if (rewrites.length === 0 && (await ahead.putBack())) return undefined;
  headers.remove('content-encoding');
  if (facts.isWhole && !ahead.failure) return rewriteAtOnce(exchange, response, ahead.data, rewrites);

  for (const name of CHECKSUMS) headers.remove(name);
  const isGzip = announceGzip(exchange, response);
  const keepsLength = !isGzip && !received.has('content-encoding') && offers.every((offer) => offer.keepsLength);
  const pieces = rewritePieces(ahead, rewrites, facts.isWhole);
  const sent = isGzip ? gzipPieces(pieces, exchange.snapshot.settings.compressionLevel) : pieces;
  return {
    body: transformBody(response.body, () => sent),
    length: keepsLength ? received.get('content-length') : undefined,
  };
}
