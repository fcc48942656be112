import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Exchange } from '../engine/exchange/exchange.ts';
import { Body } from '../http/body.ts';
import type { Client } from '../http/client.ts';
import { Failure } from '../http/failure.ts';
import type { Header } from '../http/headers.ts';
import { HeaderList } from '../http/headers.ts';
import type { ClientRequest, ClientResponse, Protocol, RequestKind, ResponseHead } from '../http/messages.ts';
import { hasBody } from '../http/messages.ts';
import { feedBody, formatHead, sendBody, wantsKeepAlive } from '../wire/http1-messages.ts';
import { flushOnFailure, writeBody } from '../wire/write-body.ts';
import type { Mends } from './mend-request.ts';
import type { AdminHandler, Conversation, Handover } from './serve.ts';
import type { Tunnels } from './tunnel.ts';

export interface Http1Context {
  readonly socket: Socket;
  readonly client: Client;
  readonly admin: AdminHandler;
  readonly tunnels: Tunnels;
  /** False while Privet is stopping, and under `keep-alive-timeout 0`. */
  mayKeepAlive(): boolean;
  /** Reads requests again, after one that took the connection over and has no more use for it. */
  readOn(): void;
}

const PROTOCOLS = new Map<string, Protocol>([
  ['1.0', 'HTTP/1.0'],
  ['1.1', 'HTTP/1.1'],
]);

export function announcesBody(headers: HeaderList): boolean {
  return headers.has('transfer-encoding') || Number(headers.get('content-length')) > 0;
}

/** It is not read until it is asked for, since the admin pages read the message themselves. */
function requestBodyOf(incoming: IncomingMessage): Body {
  let isFed = false;
  const body = new Body({
    resume() {
      if (!isFed) feedBody(body, incoming);
      isFed = true;
      incoming.resume();
    },
    // The rest is read and dropped, to get to the next request.
    cancel: () => incoming.resume(),
  });
  return body;
}

export class Http1Conversation implements Conversation {
  readonly #context: Http1Context;
  readonly #kind: RequestKind;
  readonly incoming: IncomingMessage;
  /** Node makes none for CONNECT and upgrades, and hands over the bare socket. */
  readonly #outgoing: ServerResponse | undefined;
  readonly #mends: Mends;
  readonly #headers: HeaderList;
  #onOver: (() => void) | undefined;
  #hasBegun = false;
  #endsWithConnection = false;

  constructor(
    context: Http1Context,
    kind: RequestKind,
    incoming: IncomingMessage,
    mends: Mends = {},
    outgoing?: ServerResponse,
  ) {
    this.#context = context;
    this.#kind = kind;
    this.incoming = incoming;
    this.#mends = mends;
    this.#headers = HeaderList.fromRaw(incoming.rawHeaders);
    this.#outgoing = outgoing;
  }

  /** As the head announces it. */
  get bodyLength(): number | 'chunked' {
    return this.#headers.has('transfer-encoding') ? 'chunked' : Number(this.#headers.get('content-length') ?? 0);
  }

  get hasBegunAnswer(): boolean {
    return this.#hasBegun || this.#outgoing?.headersSent === true;
  }

  read(): ClientRequest {
    const { method = 'GET', url = '', httpVersion } = this.incoming;
    const protocol = PROTOCOLS.get(httpVersion);
    if (!protocol) throw new Failure('bad-request', 'Privet speaks HTTP/1.0 and HTTP/1.1 here.');
    const { client } = this.#context;
    const kind = this.#kind;
    const headers = this.#headers;
    const { address = url, hadBareLineFeed } = this.#mends;
    if (hadBareLineFeed && announcesBody(headers)) {
      throw new Failure('bad-request', 'A request with a body must end its lines in CR LF.');
    }
    const body = kind === 'plain' && announcesBody(headers) ? requestBodyOf(this.incoming) : undefined;
    const keepsAlive = kind === 'plain' && this.#context.mayKeepAlive() && wantsKeepAlive(httpVersion, headers);
    const inform = (head: ResponseHead): void => this.#inform(head);
    // In HTTP/1 a client can give a request up only by closing its connection.
    return { client, kind, protocol, method, address, headers, body, keepsAlive, signal: client.gone, inform };
  }

  async respond(response: ClientResponse, isLast = false): Promise<void> {
    const outgoing = this.#outgoing;
    const canChunk = this.incoming.httpVersion === '1.1';
    if (this.#kind === 'tunnel' && response.status === 407 && this.#context.mayKeepAlive())
      return this.#askForLogin(response);
    if (!outgoing || response.isDowngraded || (!canChunk && response.length === undefined)) {
      return this.#respondAndClose(response);
    }
    const { status, statusText, headers, length, body } = response;
    const mayHaveTrailers = body.trailers.length > 0 || (headers.has('trailer') && !body.hasArrived);
    const isChunked = canChunk && this.#sendsBody(status) && (length === undefined || mayHaveTrailers);
    // Node refuses to announce trailers for a body that cannot have any.
    if (!isChunked) headers.remove('trailer');
    // It means nothing in a response, and makes Node send the head as UTF-8.
    headers.remove('expect');
    const raw = headers.toRaw();
    // After the others, because Node re-encodes a Content-Disposition that follows it.
    if (!isChunked && length !== undefined) raw.push('Content-Length', length);
    if (isLast || !this.#context.mayKeepAlive()) raw.push('Connection', 'close');
    outgoing.sendDate = false;
    outgoing.writeHead(status, statusText, raw);
    if (body.wholeLength !== undefined) outgoing.end(body.take());
    else await flushOnFailure(sendBody(body, outgoing), outgoing);
  }

  handOver(exchange: Exchange, answer: Handover): void | Promise<void> {
    const { socket, admin, tunnels } = this.#context;
    const outgoing = this.#outgoing;
    if (answer.type !== 'admin') return tunnels.open(exchange, answer, socket);
    if (!outgoing) throw new Error('a request for the admin pages has taken over its connection');
    if (!this.#context.mayKeepAlive()) outgoing.setHeader('Connection', 'close');
    outgoing.prependListener('close', () => {
      exchange.status = outgoing.statusCode;
    });
    admin(exchange, this.incoming, outgoing);
  }

  breakOff(): void {
    const { socket } = this.#context;
    // A body without length or chunks ends with the connection, and only a reset tells the client otherwise.
    if (this.#endsWithConnection && !socket.destroyed && !('encrypted' in socket)) socket.resetAndDestroy();
    else socket.destroy();
  }

  whenOver(listener: () => void): void {
    this.#onOver ??= listener;
    (this.#outgoing ?? this.#context.socket).on('close', listener);
  }

  #sendsBody(status: number): boolean {
    return hasBody(this.incoming.method ?? '', status);
  }

  /** Node's own calls send only a few kinds, and change their headers. */
  #inform({ status, statusText, headers }: ResponseHead): void {
    if (this.incoming.httpVersion !== '1.1' || this.hasBegunAnswer) return;
    // Node closes the connection after the response unless it has said this one itself.
    if (status === 100 && this.#outgoing) this.#outgoing.writeContinue();
    else this.#context.socket.write(formatHead(`HTTP/1.1 ${status} ${statusText}`, headers.entries));
  }

  /** A login to a parent proxy can take several rounds of CONNECT, which must share the connection. */
  async #askForLogin({ statusText, headers, length = '0', body }: ClientResponse): Promise<void> {
    const { socket, readOn } = this.#context;
    const framing: Header[] = [
      ['Content-Length', length],
      ['Connection', 'keep-alive'],
    ];
    socket.write(formatHead(`HTTP/1.1 407 ${statusText}`, [...headers.entries, ...framing]));
    await writeBody(body, socket);
    if (socket.destroyed || !this.#onOver) return;
    socket.off('close', this.#onOver);
    this.#onOver();
    readOn();
  }

  /** Writes to the socket itself, where Node has no response object or could not frame the response. */
  async #respondAndClose({ status, statusText, headers, length, body, isDowngraded }: ClientResponse): Promise<void> {
    const { socket } = this.#context;
    headers.remove('trailer');
    const framing: Header[] = length === undefined ? [] : [['Content-Length', length]];
    const statusLine = `HTTP/${isDowngraded ? '1.0' : '1.1'} ${status} ${statusText}`;
    socket.write(formatHead(statusLine, [...headers.entries, ...framing, ['Connection', 'close']]));
    this.#hasBegun = true;
    this.#endsWithConnection = length === undefined;
    if (this.#sendsBody(status)) await flushOnFailure(writeBody(body, socket), socket);
    socket.end(() => socket.destroy());
  }
}
