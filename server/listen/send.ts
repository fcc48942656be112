import type { ServerResponse } from 'node:http';
import { type Duplex, pipeline, Readable } from 'node:stream';
import type { Exchange, ProxyResponse } from '../engine/exchange/exchange.ts';
import { HeaderList, isValidHeader } from '../http/headers.ts';
import { type Reply, replyHeaders } from '../http/reply.ts';
import { hangUp } from './refusals.ts';

const NO_BYTES = Buffer.alloc(0);

/** Ends the connection so that the client cannot take what it has for the whole response. */
export function breakOff({ client }: Exchange): void {
  hangUp(client.socket);
}

function streamStages(exchange: Exchange, response?: ProxyResponse): Duplex[] {
  const { stream } = exchange.services.effects.planFor(exchange.decision.actions);
  return stream.length === 0 ? [] : stream.flatMap((makeStage) => makeStage(exchange, response) ?? []);
}

function pump(exchange: Exchange, source: Readable, onEnd?: () => void): void {
  const { outgoing } = exchange;
  source.on('data', (chunk: Buffer) => {
    exchange.bytesSent += chunk.length;
    if (!outgoing.write(chunk)) source.pause();
  });
  outgoing.on('drain', () => source.resume());
  outgoing.on('close', () => source.destroy());
  source.on('end', () => {
    onEnd?.();
    outgoing.end();
  });
  source.on('close', () => {
    if (source.readableEnded || outgoing.destroyed) return;
    exchange.outcome = { verdict: 'failed', reason: 'The response broke off.' };
    breakOff(exchange);
  });
  source.resume();
}

function through(source: Readable, stages: readonly Duplex[]): Readable {
  const last = stages.at(-1);
  // An error destroys every stage, which `pump` sees on the last.
  if (last) pipeline([source, ...stages], () => undefined);
  return last ?? source;
}

/** Sends a body that is at hand, after the head. */
export function sendBody(exchange: Exchange, body: Buffer, response?: ProxyResponse): void {
  const stages = streamStages(exchange, response);
  if (stages.length > 0) {
    pump(exchange, through(Readable.from([body]), stages));
    return;
  }
  exchange.bytesSent = body.length;
  exchange.outgoing.end(body);
}

/** Sends the site's body as it arrives, after the head. */
export function streamBody(exchange: Exchange, response: ProxyResponse): void {
  const { message } = response;
  const { outgoing } = exchange;
  if (message.complete && message.rawTrailers.length === 0) {
    sendBody(exchange, message.read() ?? NO_BYTES, response);
    message.resume();
    return;
  }
  // Sends the head now, for event streams; flushHeaders() would re-encode bytes above 127.
  if (message.readableLength === 0) outgoing.write(NO_BYTES);
  pump(exchange, through(message, streamStages(exchange, response)), () => forwardTrailers(response, outgoing));
}

function forwardTrailers({ message }: ProxyResponse, outgoing: ServerResponse): void {
  if (message.rawTrailers.length === 0) return;
  const trailers = HeaderList.fromRaw(message.rawTrailers).entries.filter(isValidHeader);
  outgoing.addTrailers(trailers.map(([name, value]): [string, string] => [name, value]));
}

export function sendReply(exchange: Exchange, reply: Reply): void {
  exchange.outgoing.writeHead(reply.status, replyHeaders(reply));
  sendBody(exchange, reply.body);
}
