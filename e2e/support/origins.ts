import { once } from 'node:events';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import * as https from 'node:https';
import * as net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onCleanup } from './cleanup.ts';

const LIMITS = { maxHeaderSize: 1 << 20, keepAliveTimeout: 60_000 };
export const HTTP2_LIMITS = {
  maxHeaderListPairs: 4000,
  maxSendHeaderBlockLength: 1 << 21,
  maxSessionMemory: 1000,
  settings: { maxHeaderListSize: 1 << 20 },
};

export interface Listening<Server = net.Server> {
  server: Server;
  port: number;
  authority: string;
  url: string;
  /** Those that are open. */
  sockets: Set<net.Socket>;
  /** How many there have been. */
  connections(): number;
}

/** Listens on a free loopback port until the test file ends. */
export async function listen<Server extends net.Server>(
  server: Server,
  host = '127.0.0.1',
): Promise<Listening<Server>> {
  const sockets = new Set<net.Socket>();
  let connections = 0;
  server.on('connection', (socket: net.Socket) => {
    connections++;
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
  });
  onCleanup(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, host), 'listening');
  const { port } = server.address() as net.AddressInfo;
  const authority = host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
  return { server, port, authority, url: `http://${authority}`, sockets, connections: () => connections };
}

/** A port that nothing listens on. */
export async function closedPort(): Promise<number> {
  const { server, port } = await listen(net.createServer());
  await once(server.close(), 'close');
  return port;
}

interface Seen {
  method?: string;
  url?: string;
  version: string;
  headers: http.IncomingHttpHeaders;
  rawHeaders: string[];
  body: Buffer;
}

export interface Canned {
  status?: number;
  headers?: http.OutgoingHttpHeaders;
  body?: string | Buffer;
}

interface OriginOptions {
  host?: string;
  tls?: https.ServerOptions;
  /** With HTTP/2 it offers HTTP/1.1 too, as real sites do. */
  protocol?: Protocol;
}

export type Protocol = 'HTTP/1.1' | 'HTTP/2';

function createSecureServer({ tls, protocol }: OriginOptions, handle: http.RequestListener): https.Server {
  if (protocol !== 'HTTP/2') return https.createServer({ ...LIMITS, ...tls }, handle);
  const server = http2.createSecureServer({ ...tls, ...HTTP2_LIMITS, allowHTTP1: true } as http2.SecureServerOptions);
  return server.on('request', handle as never) as unknown as https.Server;
}

type Responder = (request: Seen, response: http.ServerResponse) => Canned | undefined;

export interface Origin extends Listening<http.Server | https.Server> {
  next: Canned;
  requests: Seen[];
  last(): Seen;
}

/**
 * A site that notes each request. `respond` gives the answer, or undefined where it writes the response itself.
 * Without one, it answers with `origin.next`.
 */
export async function startOrigin(respond?: Responder, options: OriginOptions = {}): Promise<Origin> {
  const requests: Seen[] = [];
  const state = { next: { body: 'ok' } as Canned };
  const handle: http.RequestListener = async (request, response) => {
    const { method, url, httpVersion: version, headers, rawHeaders } = request;
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    const seen = { method, url, version, headers, rawHeaders, body };
    requests.push(seen);
    const canned = respond ? respond(seen, response) : state.next;
    if (canned) response.writeHead(canned.status ?? 200, canned.headers).end(canned.body);
  };
  const server = options.tls ? createSecureServer(options, handle) : http.createServer(LIMITS, handle);
  const listening = await listen(server, options.host);
  const url = options.tls ? `https://${listening.authority}` : listening.url;
  return Object.assign(state, listening, { url, requests, last: () => requests.at(-1) as Seen });
}

/** A site that speaks bytes: `respond` is called with all that has arrived, each time a head ends. */
export async function startRawOrigin(
  respond: (socket: net.Socket, received: string) => void,
): Promise<Listening & { received: string }> {
  const seen = { received: '' };
  const server = net.createServer((socket) => {
    socket.on('data', (chunk) => {
      seen.received += chunk.toString('latin1');
      if (chunk.includes('\r\n\r\n')) respond(socket, seen.received);
    });
  });
  return Object.assign(seen, await listen(server));
}

export function startEchoServer(): Promise<Listening> {
  return listen(net.createServer({ allowHalfOpen: true }, (socket) => socket.pipe(socket)));
}
