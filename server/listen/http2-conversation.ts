// What the listeners rely on in node:http2 beyond its documentation is all here; http2-conversation.test.ts has a
// test for each.

import {
  constants,
  Http2ServerRequest,
  Http2ServerResponse,
  type ServerHttp2Stream,
  type ServerStreamResponseOptions,
} from 'node:http2';
import type { Exchange } from '../engine/exchange/exchange.ts';
import type { BrokenOff } from '../http/body.ts';
import type { Client } from '../http/client.ts';
import type { Header } from '../http/headers.ts';
import type { ClientRequest, ClientResponse, ResponseHead } from '../http/messages.ts';
import { hasBody } from '../http/messages.ts';
import { causeOfClosing, receiveHttp2Body, resetCodeFor, sendHttp2Body } from '../wire/http2-bodies.ts';
import { toFields } from '../wire/http2-fields.ts';
import type { InboundMessage } from '../wire/http2-inbound.ts';
import type { Http2Link } from '../wire/http2-link.ts';
import { flushOnFailure } from '../wire/write-body.ts';
import { readRequestHead } from './http2-request.ts';
import type { AdminHandler, Conversation, Handover } from './serve.ts';

export interface Http2Context {
  readonly link: Http2Link;
  readonly client: Client;
  readonly admin: AdminHandler;
}

/** The native object behind a stream. Its first argument holds all fields in one string, and their number. */
interface StreamHandle {
  respond(fields: [string, number], options: number): number;
}

const HIGHEST_REGULAR_STATUS = 599;
/** A small upload ends by itself meanwhile. */
const UPLOAD_GRACE_MILLISECONDS = 100;

/**
 * Some sites answer with a status such as 999, which browsers take and node:http2 will not send. It is put in behind
 * Node's check; should that stop working, the client gets 599.
 */
export function respondWithAnyStatus(
  stream: ServerHttp2Stream,
  status: number,
  headers: readonly Header[],
  options: ServerStreamResponseOptions & { sendDate?: boolean },
): void {
  const key =
    status > HIGHEST_REGULAR_STATUS &&
    Object.getOwnPropertySymbols(stream).find((each) => each.description === 'kHandle');
  const handle: StreamHandle | undefined = key ? Reflect.get(stream, key) : undefined;
  if (handle) {
    const respond = handle.respond.bind(handle);
    handle.respond = ([text, count], flags) =>
      respond([text.replace(/(?<=^:status\0)\d+/, String(status)), count], flags);
  }
  stream.respond(toFields(headers, { ':status': Math.min(status, HIGHEST_REGULAR_STATUS) }), options);
}

/** Node makes these only for a server's 'request' event, which would show the stand-in's headers. */
export function toCompatibleObjects(
  stream: ServerHttp2Stream,
  headers: readonly Header[],
): [Http2ServerRequest, Http2ServerResponse] {
  const byName = Object.fromEntries(headers.map(([name, value]) => [name.toLowerCase(), value]));
  return [new Http2ServerRequest(stream, byName, {}, headers.flat()), new Http2ServerResponse(stream)];
}

export class Http2Conversation implements Conversation {
  readonly #context: Http2Context;
  readonly #stream: ServerHttp2Stream;
  readonly #message: InboundMessage;
  readonly #leaving = new AbortController();

  constructor(context: Http2Context, stream: ServerHttp2Stream, message: InboundMessage) {
    this.#context = context;
    this.#stream = stream;
    this.#message = message;
    stream.on('close', () => {
      const endedWell = stream.headersSent && stream.rstCode === constants.NGHTTP2_NO_ERROR;
      if (!endedWell) this.#leaving.abort(causeOfClosing(stream, context.link));
    });
  }

  read(): ClientRequest {
    const { client, link } = this.#context;
    const stream = this.#stream;
    const message = this.#message;
    const { method, address, headers, length } = readRequestHead(message);
    const isEmpty = message.isEnded && message.dataBytes === 0 && message.trailers?.length === 0;
    const body = isEmpty ? undefined : receiveHttp2Body({ link, stream, message, length }, () => this.#stopUpload());
    const inform = (head: ResponseHead): void => this.#inform(head);
    const { signal } = this.#leaving;
    return {
      client,
      kind: 'plain',
      protocol: 'HTTP/2',
      method,
      address,
      headers,
      body,
      keepsAlive: true,
      signal,
      inform,
    };
  }

  async respond({ status, headers, length, body }: ClientResponse, isLast = false): Promise<void> {
    const stream = this.#stream;
    if (stream.closed) return;
    if (isLast || this.#message.endsWithHead) this.#stopUpload();
    const forbidsContent = status === 204 || status === 205;
    if (length !== undefined && !forbidsContent) headers.append('Content-Length', length);
    // gRPC tells an error by a head that ends the stream.
    const endStream = forbidsContent || body.wholeLength === 0 || !hasBody(this.#method, status);
    const waitForTrailers = !endStream && body.wholeLength === undefined;
    respondWithAnyStatus(stream, status, headers.entries, { endStream, waitForTrailers, sendDate: false });
    if (waitForTrailers) await flushOnFailure(sendHttp2Body(body, stream), stream);
    else if (!endStream) stream.end(body.take());
  }

  handOver(exchange: Exchange, answer: Handover): void {
    if (answer.type !== 'admin') throw new Error('a stream was asked to take over its connection');
    const [incoming, outgoing] = toCompatibleObjects(this.#stream, exchange.received.headers);
    this.#stream.prependListener('close', () => {
      exchange.status = outgoing.statusCode;
    });
    this.#context.admin(exchange, incoming, outgoing);
  }

  breakOff(cause: BrokenOff): void {
    this.#stream.close(resetCodeFor(cause, constants.NGHTTP2_INTERNAL_ERROR));
  }

  whenOver(listener: () => void): void {
    this.#stream.on('close', listener);
  }

  get #method(): string {
    return this.#message.fields?.find(([name]) => name === ':method')?.[1] ?? '';
  }

  #inform({ status, headers }: ResponseHead): void {
    const stream = this.#stream;
    if (!stream.closed && !stream.headersSent)
      stream.additionalHeaders(toFields(headers.entries, { ':status': status }));
  }

  /** Drops the rest of the request and, once the client has its whole answer, tells it to send no more. */
  #stopUpload(): void {
    const stream = this.#stream;
    stream.resume();
    if (this.#message.isEnded || stream.closed) return;
    const timer = setInterval(() => {
      if (stream.state.localClose === 1) stream.close();
    }, UPLOAD_GRACE_MILLISECONDS);
    stream.on('close', () => clearInterval(timer));
  }
}
