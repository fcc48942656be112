// HTTP/1 towards clients. What the listeners rely on in Node's HTTP server beyond its documentation is all in
// `createHttp1Server` and `attach`; http1.test.ts has a test for each.

import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Settings } from '../../shared/syntax/settings.ts';
import { Gate } from '../base/lockstep.ts';
import { errorCode } from '../base/system-error.ts';
import type { LiveConfig } from '../config/live-config.ts';
import type { Engine } from '../engine/phases/pipeline.ts';
import type { Client } from '../http/client.ts';
import { HeaderList, MAX_HEAD_BYTES } from '../http/headers.ts';
import { formatHead } from '../wire/http1-messages.ts';
import type { Http1Context } from './http1-conversation.ts';
import { announcesBody, Http1Conversation } from './http1-conversation.ts';
import type { Mends } from './mend-request.ts';
import { RequestMender } from './mend-request.ts';
import { refuse } from './refuse.ts';
import type { AdminHandler } from './serve.ts';
import { clientSilenceLimit, serve } from './serve.ts';
import { isSpliced } from './splice.ts';
import type { Tunnels } from './tunnel.ts';

const MAX_HEAD_SECONDS = 60;
const HALF_CLOSED_MILLISECONDS = 1000;
const MAX_PIPELINED = 1024;

interface Http1Parts {
  readonly engine: Engine;
  readonly config: LiveConfig;
  readonly admin: AdminHandler;
  readonly tunnels: Tunnels;
}

interface Connection extends Http1Context {
  /** The first is being answered. Node reads pipelined requests ahead; they wait here, to reach the site in order. */
  readonly conversations: Http1Conversation[];
  /** Undefined while the connection is not read as HTTP. */
  reading?: Reading;
}

/** HTTP/2 would slip past every rule, and a request with a body cannot hand over its connection yet. */
function isWantedUpgrade({ rawHeaders }: IncomingMessage): boolean {
  const headers = HeaderList.fromRaw(rawHeaders);
  return !announcesBody(headers) && !/\b(h2c?|tls)\b/i.test(headers.tokens('upgrade').join());
}

/** It never listens itself: the listeners hand it their sockets. */
export function createHttp1Server(): Server {
  const limits = { maxHeaderSize: MAX_HEAD_BYTES, requestTimeout: 0, connectionsCheckingInterval: 2000 };
  const options = { ...limits, requireHostHeader: false, shouldUpgradeCallback: isWantedUpgrade };
  const server = createServer(options);
  server.maxHeadersCount = 0;
  // Without this, a client that closes its sending side after its request gets no answer.
  Object.assign(server, { httpAllowHalfOpen: true });
  // Starts Node's watch for idle connections, and for requests whose headers never end.
  server.emit('listening');
  return server;
}

interface Reading {
  readonly mender: RequestMender;
  /** Gives back what was not parsed. */
  stop(): Buffer;
}

/**
 * Hands the socket to the server, with a mender in front of its parser. Node reads a socket through a 'data' listener
 * as soon as it has another, and that one is taken over here.
 */
export function attach(server: Server, socket: Socket): Reading {
  server.emit('connection', socket);
  const parse = socket.listeners('data').at(-1) as (data: Buffer) => void;
  const mender = new RequestMender();
  const receive = (data: Buffer): void => {
    mender.receive(data);
    for (let piece = mender.next(); piece; piece = mender.next()) {
      parse(piece);
      // The parser must not be called while Node holds pipelined requests back.
      if (socket.isPaused() || socket.destroyed) socket.unshift(mender.takeRest());
    }
  };
  socket.off('data', parse).on('data', receive);
  const stop = (): Buffer => {
    socket.off('data', receive);
    return mender.takeRest();
  };
  return { mender, stop };
}

function hangUp({ socket, conversations: [current] }: Connection): void {
  if (current) current.breakOff();
  else socket.destroy();
}

/** For what Node's parser could not read. */
function refuseUnreadable(error: Error, connection: Connection): void {
  const { socket } = connection;
  const [current] = connection.conversations;
  const code = errorCode(error) ?? '';
  if (socket.writableEnded) return;
  if (socket.writable && current?.incoming.complete) {
    // The fault lies after a sound request, whose answer comes first and is the last.
    socket.pause();
    current.whenOver(() => socket.end(() => socket.destroy()));
  } else if (!socket.writable || current?.hasBegunAnswer) hangUp(connection);
  else if (code === 'HPE_HEADER_OVERFLOW') refuse(socket, 431, `the headers are over ${MAX_HEAD_BYTES / 1024} KB.`);
  else if (code === 'ERR_HTTP_REQUEST_TIMEOUT') refuse(socket, 408, 'the request took too long to arrive.');
  else refuse(socket, 400, `this is not a valid HTTP request. ${error.message}.`);
}

/** For Node before 22.21 and 24.9, which asks no `shouldUpgradeCallback` and leaves the body unread. */
function replayWithoutUpgrade(
  incoming: IncomingMessage,
  mends: Mends | undefined,
  { socket, readOn }: Connection,
): void {
  const headers = HeaderList.fromRaw(incoming.rawHeaders);
  headers.remove('upgrade');
  const head = formatHead(
    `${incoming.method} ${mends?.address ?? incoming.url} HTTP/${incoming.httpVersion}`,
    headers.entries,
  );
  socket.unshift(head);
  readOn();
}

/** Reads HTTP/1 from client connections, and from the inside of inspected tunnels. */
export class Http1Clients {
  readonly #server: Server;
  readonly #parts: Http1Parts;
  readonly #connections = new WeakMap<Duplex, Connection>();
  readonly #arrivals = new Gate();
  #isStopping = false;

  constructor(server: Server, parts: Http1Parts) {
    this.#server = server;
    this.#parts = parts;
    this.#applyTimeouts(parts.config.snapshot.settings);
    parts.config.on('change', ({ settings }) => this.#applyTimeouts(settings));
    // Without listeners for the last two, Node would answer `Expect` in the site's place.
    for (const event of ['request', 'checkContinue', 'checkExpectation']) {
      server.on(event, (incoming: IncomingMessage, outgoing: ServerResponse) => this.#queue(incoming, outgoing));
    }
    server.on('connect', (incoming, _socket, early) => this.#takeOver('tunnel', incoming, early));
    server.on('upgrade', (incoming, _socket, early) => this.#takeOver('upgrade', incoming, early));
    server.on('timeout', (socket: Socket) => hangUp(this.#connectionOf(socket)));
    server.on('clientError', (error, socket) => refuseUnreadable(error, this.#connectionOf(socket)));
  }

  accept(socket: Socket, client: Client): void {
    const { admin, tunnels, config } = this.#parts;
    const mayKeepAlive = (): boolean => !this.#isStopping && config.snapshot.settings.keepAliveTimeout > 0;
    const readOn = (): void => {
      connection.conversations.length = 0;
      connection.reading = attach(this.#server, socket);
    };
    const connection: Connection = { socket, client, admin, tunnels, mayKeepAlive, readOn, conversations: [] };
    this.#connections.set(socket, connection);
    // A client that has closed its sending side may be waiting for its answer, or may be gone; nothing tells which.
    // So the answer gets a moment, and goes on for as long as it flows.
    socket.once('end', () => {
      if (!isSpliced(socket)) socket.setTimeout(HALF_CLOSED_MILLISECONDS, () => hangUp(connection));
    });
    readOn();
  }

  /** Busy connections end with their next answer, so that no request is lost in a race with the closing. */
  announceEnd(): void {
    this.#isStopping = true;
  }

  closeIdle(): void {
    this.#server.closeIdleConnections();
  }

  #connectionOf(socket: Duplex): Connection {
    const connection = this.#connections.get(socket);
    if (!connection) throw new Error('a request came on a connection that was never admitted');
    return connection;
  }

  #applyTimeouts(settings: Settings): void {
    this.#server.keepAliveTimeout = settings.keepAliveTimeout * 1000;
    this.#server.headersTimeout = Math.min(settings.socketTimeout || MAX_HEAD_SECONDS, MAX_HEAD_SECONDS) * 1000;
    this.#server.timeout = clientSilenceLimit(settings);
  }

  #queue(incoming: IncomingMessage, outgoing: ServerResponse): void {
    const connection = this.#connectionOf(incoming.socket);
    const { socket, conversations } = connection;
    const conversation = new Http1Conversation(
      connection,
      'plain',
      incoming,
      connection.reading?.mender.mends,
      outgoing,
    );
    connection.reading?.mender.expectBody(conversation.bodyLength, () => incoming.complete);
    const waiting = conversations.push(conversation) - 1;
    outgoing.on('close', () => {
      conversations.shift();
      this.#startNext(connection);
    });
    if (waiting === 0) this.#startNext(connection);
    if (waiting > MAX_PIPELINED) socket.destroy();
  }

  #startNext({ socket, conversations: [next] }: Connection): void {
    if (!next) return;
    void this.#arrivals.passUnlessAlone().then(() => {
      // While the request waited, the client may have left, or been refused for what it sent next.
      if (socket.writable) serve(this.#parts.engine, next);
    });
  }

  #takeOver(kind: 'tunnel' | 'upgrade', incoming: IncomingMessage, early: Buffer): void {
    const connection = this.#connectionOf(incoming.socket);
    const { socket, conversations, reading } = connection;
    const rest = reading?.stop();
    // Pipelined behind a response that is still being sent: the two would be mixed up.
    if (conversations.length > 0) {
      socket.destroy();
      return;
    }
    socket.unshift(rest ? Buffer.concat([early, rest]) : early);
    const mends = reading?.mender.mends;
    if (kind === 'upgrade' && !isWantedUpgrade(incoming) && !mends?.hadBareLineFeed) {
      replayWithoutUpgrade(incoming, mends, connection);
      return;
    }
    const conversation = new Http1Conversation(connection, kind, incoming, mends);
    conversations.push(conversation);
    serve(this.#parts.engine, conversation);
  }
}
