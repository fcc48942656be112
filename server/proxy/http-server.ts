import { createServer, type IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { formatHeader, HeaderList, MAX_HEAD_BYTES } from '../http/headers.ts';
import type { Services } from '../services.ts';
import { clientOf } from './client.ts';
import { type AdminHandler, type Handoffs, handleRequest } from './pipeline.ts';
import { refuseUnreadable } from './refusals.ts';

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

/** The HTTP side of every client connection. It never listens itself: the listeners hand it their sockets. */
export function createHttpServer(services: Services, admin: AdminHandler): Server {
  const server = createServer({ maxHeaderSize: MAX_HEAD_BYTES, requireHostHeader: false, requestTimeout: 0 });
  server.maxHeadersCount = 0;
  server.headersTimeout = 60_000;
  const applySettings = (): void => {
    const { keepAliveTimeout } = services.config.snapshot.settings;
    server.keepAliveTimeout = keepAliveTimeout * 1000;
  };
  applySettings();
  services.config.on('change', applySettings);

  const handoffs: Handoffs = { admin, serve: (socket) => server.emit('connection', socket) };
  const takeOver = (kind: 'tunnel' | 'upgrade', incoming: IncomingMessage, early: Buffer): void => {
    const { socket } = clientOf(incoming.socket);
    // Pipelined behind a response that is still being sent: the two would be mixed up.
    if ('_httpMessage' in socket && socket._httpMessage) {
      socket.destroy();
      return;
    }
    socket.unshift(early);
    if (kind === 'upgrade' && isUnwantedUpgrade(incoming)) replayWithoutUpgrade(server, incoming, socket);
    else handleRequest(services, handoffs, { incoming, outgoing: responseOnSocket(incoming, socket), kind });
  };
  server.on('request', (incoming, outgoing) =>
    handleRequest(services, handoffs, { incoming, outgoing, kind: 'plain' }),
  );
  server.on('connect', (incoming, _socket, early) => takeOver('tunnel', incoming, early));
  server.on('upgrade', (incoming, _socket, early) => takeOver('upgrade', incoming, early));
  server.on('clientError', (error, socket) => refuseUnreadable(error, clientOf(socket).socket));
  // Starts Node's watch for requests whose headers never end.
  server.emit('listening');
  return server;
}
