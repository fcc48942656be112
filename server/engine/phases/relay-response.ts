import type { IncomingMessage } from 'node:http';
import { OTHERS_CATCH_UP } from '../../base/lockstep.ts';
import { readUpTo } from '../../http/bodies.ts';
import { Failure } from '../../http/failure.ts';
import { formatHeader, HeaderList, isValidHeader, MAX_HEADERS, namedAnyOf } from '../../http/headers.ts';
import { removeHopByHop } from '../../http/hop-by-hop.ts';
import { sendBody, sendReply, streamBody } from '../../listen/send.ts';
import { spliceClient } from '../../listen/splice.ts';
import type { BodyRewrite } from '../effects/effect.ts';
import { tagResponse } from '../effects/tagging.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';
import { bodyRewritesFor, hasBody, rewriteBody } from './response-body.ts';

/** The parser is lenient, to take bare line feeds; what that lets through besides is refused here. */
function checkFraming(headers: HeaderList): void {
  if (headers.count('content-length') + headers.count('transfer-encoding') > 1)
    throw new Failure('bad-response', 'It states its length in two ways that may disagree.');
  const coding = headers.get('transfer-encoding');
  // The parser would hand over anything else, even "chunked,", with the chunk sizes still in the body.
  if (coding !== undefined && !/^(chunked|identity)$/i.test(coding)) {
    throw new Failure('bad-response', `It uses the transfer coding "${coding}", which was not asked for.`);
  }
}

function toResponse(message: IncomingMessage): ProxyResponse {
  const { statusCode: status = 0, statusMessage = '' } = message;
  if (status < 100) throw new Failure('bad-response', `Its status, ${status}, is not valid.`);
  const received = HeaderList.fromRaw(message.rawHeaders);
  if (received.entries.length > MAX_HEADERS) throw new Failure('bad-response', `It has over ${MAX_HEADERS} headers.`);
  received.removeWhere((header) => !isValidHeader(header));
  checkFraming(received);
  const statusText = isValidHeader(['Status', statusMessage]) ? statusMessage : '';
  return { status, statusText, headers: new HeaderList(received.entries), received, message };
}

function rewriteHead(exchange: Exchange, response: ProxyResponse): void {
  const { headers } = response;
  const keepsProxyAuthentication =
    exchange.snapshot.settings.forwardProxyAuthentication &&
    exchange.route?.parent !== undefined &&
    !exchange.client.tunnel;
  removeHopByHop(headers, { keepsProxyAuthentication, keepsUpgrade: response.status === 101 });
  const untouched = headers.entries;
  for (const effect of exchange.services.effects.planFor(exchange.decision.actions).response)
    effect(exchange, response);
  const invalid = headers.entries === untouched ? undefined : headers.entries.find((header) => !isValidHeader(header));
  if (invalid) throw new Failure('bad-response', `A rule made the header ${JSON.stringify(invalid.join(': '))}.`);
}

const isFraming = namedAnyOf('connection', 'content-length', 'transfer-encoding', 'trailer');

/** Node chooses the framing where `length` is unknown. */
function writeHead(exchange: Exchange, response: ProxyResponse, length: string | undefined): void {
  const { outgoing, incoming, decision } = exchange;
  const { status, statusText, headers } = response;
  const canChunk = incoming.httpVersion === '1.1' && !decision.actions.has('downgrade-http-version');
  const trailer = canChunk && length === undefined && hasBody(exchange, response) ? headers.get('trailer') : undefined;
  headers.removeWhere(isFraming);
  const raw = headers.toRaw();
  if (trailer !== undefined) raw.push('Trailer', trailer);
  // Last, because Node re-encodes a Content-Disposition that follows it.
  if (length !== undefined) raw.push('Content-Length', length);
  if (!canChunk) outgoing.useChunkedEncodingByDefault = false;
  if (!canChunk && length === undefined) outgoing.shouldKeepAlive = false;
  outgoing.sendDate = false;
  outgoing.writeHead(status, statusText, raw);
}

function switchProtocols(exchange: Exchange, response: ProxyResponse): void {
  if (exchange.kind !== 'upgrade') throw new Failure('bad-response', 'It switches protocols without being asked to.');
  response.headers.set('Connection', 'Upgrade');
  const lines = [`HTTP/1.1 101 ${response.statusText}`, ...response.headers.entries.map(formatHeader)];
  exchange.outgoing.statusCode = 101;
  spliceClient(exchange, response.message.socket, `${lines.join('\r\n')}\r\n\r\n`);
}

function brokeOff(): Failure {
  return new Failure('bad-response', 'It broke off before its end.');
}

/** Gives false where the body turns out too large; it is then still all there to be streamed. */
async function bufferAndRewrite(
  exchange: Exchange,
  response: ProxyResponse,
  rewrites: BodyRewrite[],
): Promise<boolean> {
  const data = await readUpTo(response.message, exchange.snapshot.settings.bufferLimit);
  if (data === 'cut') throw brokeOff();
  if (data === 'too large') return false;
  const body = await rewriteBody(exchange, response, data, rewrites);
  writeHead(exchange, response, String(body.length));
  sendBody(exchange, body, response);
  return true;
}

/** After a 101 the socket is no longer the message's to close. */
function discard(message: IncomingMessage): void {
  if (message.statusCode === 101) message.socket.destroy();
  else message.destroy();
}

async function relay(exchange: Exchange, response: ProxyResponse): Promise<void> {
  const actionsBefore = exchange.decision.actions;
  tagResponse(exchange, response, exchange.services.lines);
  const reply =
    exchange.decision.actions === actionsBefore ? undefined : exchange.services.effects.answerLocally(exchange);
  if (reply) {
    discard(response.message);
    return sendReply(exchange, reply);
  }
  rewriteHead(exchange, response);
  if (response.status === 101) return switchProtocols(exchange, response);
  const rewrites = bodyRewritesFor(exchange, response);
  if (rewrites.length > 0 && (await bufferAndRewrite(exchange, response, rewrites))) return;
  // The writes of all responses then come in a row.
  await OTHERS_CATCH_UP;
  if (response.message.destroyed) throw brokeOff();
  writeHead(exchange, response, response.received.get('content-length'));
  streamBody(exchange, response);
}

/** Takes the site's response to the client: tag, rewrite the head, then stream, or buffer and filter. */
export async function relayResponse(exchange: Exchange, message: IncomingMessage): Promise<void> {
  try {
    exchange.response = toResponse(message);
    await relay(exchange, exchange.response);
  } catch (error) {
    discard(message);
    throw error;
  }
}
