import { createServer, type IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Settings } from '../../shared/syntax/settings.ts';
import { Gate } from '../base/lockstep.ts';
import { type AdminHandler, type Handoffs, handleRequest } from '../engine/phases/pipeline.ts';
import { clientOf } from '../http/client.ts';
import { formatHeader, HeaderList, MAX_HEAD_BYTES } from '../http/headers.ts';
import type { Services } from '../services.ts';
import { hangUp, pendingAnswerOn, refuseUnreadable } from './refusals.ts';
import { isSpliced } from './splice.ts';

const MAX_HEAD_SECONDS = 60;
const CLIENT_MARGIN_SECONDS = 5;
const HALF_CLOSED_MILLISECONDS = 1000;
const MAX_PIPELINED = 1024;

/** Node hands over the bare socket for CONNECT and upgrades. A response object on it lets Privet answer as usual. */
function responseOnSocket(incoming: IncomingMessage, socket: Socket): ServerResponse {
  const outgoing = new ServerResponse(incoming);
  outgoing.shouldKeepAlive = false;
  outgoing.assignSocket(socket);
  outgoing.on('finish', () => socket.destroySoon());
  socket.on('drain', () => outgoing.emit('drain'));
  return outgoing;
}

/** HTTP/2 would slip past every rule, and Node does not read the body of an upgrade. */
function isUnwantedUpgrade({ headers }: IncomingMessage): boolean {
  const hasBody = Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
  return hasBody || /\b(h2c?|tls)\b/i.test(headers.upgrade ?? '');
}

function replayWithoutUpgrade(server: Server, incoming: IncomingMessage, socket: Socket): void {
  const headers = HeaderList.fromRaw(incoming.rawHeaders);
  headers.remove('upgrade');
  const lines = [
    `${incoming.method} ${incoming.url} HTTP/${incoming.httpVersion}`,
    ...headers.entries.map(formatHeader),
  ];
  socket.unshift(Buffer.from(`${lines.join('\r\n')}\r\n\r\n`, 'latin1'));
  server.emit('connection', socket);
}

function applyTimeouts(server: Server, { keepAliveTimeout, socketTimeout }: Settings): void {
  server.keepAliveTimeout = keepAliveTimeout * 1000;
  server.headersTimeout = Math.min(socketTimeout || MAX_HEAD_SECONDS, MAX_HEAD_SECONDS) * 1000;
  // Later than the site's, so that a silent site gets its error page out first.
  server.timeout = socketTimeout && (socketTimeout + CLIENT_MARGIN_SECONDS) * 1000;
}

/**
 * A client that has closed its sending side may be waiting for its answer, or may be gone; nothing tells which.
 * So the answer gets a moment, and goes on for as long as it flows.
 */
function tolerateHalfClose(server: Server): void {
  Object.assign(server, { httpAllowHalfOpen: true });
  // A socket comes here again after an upgrade that was turned down.
  const watched = new WeakSet<Socket>();
  server.on('connection', (socket: Socket) => {
    if (watched.has(socket)) return;
    watched.add(socket);
    socket.once('end', () => {
      if (!isSpliced(socket)) socket.setTimeout(HALF_CLOSED_MILLISECONDS, () => hangUp(socket));
    });
  });
}

/** Node reads pipelined requests ahead. Each waits here for its turn, so that they reach the site in order. */
function inTurn(
  waiting: WeakMap<Socket, number>,
  { socket }: IncomingMessage,
  outgoing: ServerResponse,
  start: () => void,
): void {
  const count = (waiting.get(socket) ?? 0) + 1;
  waiting.set(socket, count);
  if (count > MAX_PIPELINED) socket.destroy();
  outgoing.once('socket', () => {
    waiting.set(socket, (waiting.get(socket) ?? 1) - 1);
    // Node is still in the middle of handing the socket over.
    process.nextTick(start);
  });
}

/** The HTTP side of every client connection. It never listens itself: the listeners hand it their sockets. */
export function createHttpServer(services: Services, admin: AdminHandler): Server {
  const limits = { maxHeaderSize: MAX_HEAD_BYTES, requestTimeout: 0, connectionsCheckingInterval: 2000 };
  const server = createServer({ ...limits, requireHostHeader: false });
  server.maxHeadersCount = 0;
  applyTimeouts(server, services.config.snapshot.settings);
  services.config.on('change', ({ settings }) => applyTimeouts(server, settings));
  const waiting = new WeakMap<Socket, number>();
  const arrivals = new Gate();
  tolerateHalfClose(server);

  const handoffs: Handoffs = { admin, serve: (socket) => server.emit('connection', socket) };
  const takeOver = (kind: 'tunnel' | 'upgrade', incoming: IncomingMessage, early: Buffer): void => {
    const { socket } = clientOf(incoming.socket);
    // Pipelined behind a response that is still being sent: the two would be mixed up.
    if (pendingAnswerOn(socket)) {
      socket.destroy();
      return;
    }
    socket.unshift(early);
    if (kind === 'upgrade' && isUnwantedUpgrade(incoming)) {
      replayWithoutUpgrade(server, incoming, socket);
      return;
    }
    handleRequest(services, handoffs, { incoming, outgoing: responseOnSocket(incoming, socket), kind });
  };
  server.on('request', (incoming, outgoing) => {
    const start = (): void => {
      // While the request waited, the client may have left, or been refused for what it sent next.
      if (incoming.socket.writable) handleRequest(services, handoffs, { incoming, outgoing, kind: 'plain' });
    };
    if (outgoing.socket) void arrivals.pass().then(start);
    else inTurn(waiting, incoming, outgoing, start);
  });
  server.on('connect', (incoming, _socket, early) => takeOver('tunnel', incoming, early));
  server.on('upgrade', (incoming, _socket, early) => takeOver('upgrade', incoming, early));
  server.on('timeout', hangUp);
  server.on('clientError', (error, socket) => refuseUnreadable(error, clientOf(socket).socket));
  // Starts Node's watch for requests whose headers never end.
  server.emit('listening');
  return server;
}
