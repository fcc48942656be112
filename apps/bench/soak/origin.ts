import { once } from 'node:events';
import { createServer, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { createSecureServer } from 'node:http2';
import { createServer as createHttpsServer } from 'node:https';
import type { Server } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { samplePage } from '../corpus.ts';

const OK = 'HTTP/1.1 200 OK\r\n';
const PAGE = gzipSync(samplePage());
const BOMB = Buffer.concat(Array<Buffer>(100).fill(gzipSync(Buffer.alloc(2 ** 24))));
const COMPRESSED_HTML = { 'Content-Type': 'text/html', 'Content-Encoding': 'gzip' };

const PLAIN_TEXT = { 'Content-Type': 'text/plain' };
/** Idle connections are closed early, to race with their reuse. */
const IMPATIENT = { keepAliveTimeout: 1000 };

export interface Identity {
  readonly key: Buffer;
  readonly cert: Buffer;
}

/** What requests and responses have in common in HTTP/1 and HTTP/2. */
type Request = Readable & { readonly url?: string };
type Response = Writable & { writeHead(status: number, headers?: OutgoingHttpHeaders): Writable };
type Behaviour<Asked = Request> = (request: Asked, response: Response) => unknown;

const GOOD_PATHS: Readonly<Record<string, Behaviour>> = {
  '/small': (_request, response) => response.writeHead(200, PLAIN_TEXT).end('small'),
  '/page': (_request, response) => response.writeHead(200, COMPRESSED_HTML).end(PAGE),
  '/echo': (request, response) => request.pipe(response.writeHead(200, PLAIN_TEXT)),
};

/** Every site has these faults. */
export const FAULTY_PATHS: Readonly<Record<string, Behaviour>> = {
  '/hang': () => undefined,
  '/cut': (_request, response) => response.write('cut', () => response.destroy(new Error('cut'))),
  '/large': (_request, response) => response.end(Buffer.alloc(2 ** 23)),
  '/bomb': (_request, response) => response.writeHead(200, COMPRESSED_HTML).end(BOMB),
  '/drip': (_request, response) => {
    const timer = setInterval(() => response.write('drip'), 50);
    response.on('close', () => clearInterval(timer));
  },
};

/** Only the plain site has these. */
export const MALFORMED_PATHS: Readonly<Record<string, Behaviour<IncomingMessage>>> = {
  '/reset': ({ socket }) => socket.resetAndDestroy(),
  '/half': ({ socket }) => socket.end(`${OK}Content-Length: 99\r\n\r\nhalf`),
  '/bad-chunks': ({ socket }) => socket.end(`${OK}Transfer-Encoding: chunked\r\n\r\n1\r\na\r\nZZ\r\n`),
  '/garbage': ({ socket }) => socket.end('\x16\x03 garbage'),
  '/huge-head': ({ socket }) => socket.end(`${OK}X: ${'a'.repeat(300_000)}\r\n\r\n`),
  '/two-lengths': ({ socket }) => socket.end(`${OK}Content-Length: 1\r\nContent-Length: 2\r\n\r\nab`),
};

function byPath<Asked extends Request>(paths: Readonly<Record<string, Behaviour<Asked>>>): Behaviour<Asked> {
  return (request, response) => {
    // The forwarder passes on whole URLs.
    const behave = paths[new URL(request.url ?? '', 'http://site.test').pathname];
    if (behave) behave(request, response);
    else response.writeHead(404).end();
  };
}

async function listen(server: Server): Promise<Server> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** A site that is well-behaved or not, by the path. */
export function startMoodyOrigin(): Promise<Server> {
  return listen(createServer(IMPATIENT, byPath({ ...GOOD_PATHS, ...FAULTY_PATHS, ...MALFORMED_PATHS })));
}

/** The like over TLS: one that speaks HTTP/1.1, and one that speaks only HTTP/2. */
export function startSecureOrigins(identity: Identity): Promise<Server[]> {
  const handle = byPath({ ...GOOD_PATHS, ...FAULTY_PATHS });
  const servers = [createHttpsServer({ ...identity, ...IMPATIENT }, handle), createSecureServer(identity, handle)];
  return Promise.all(servers.map(listen));
}
