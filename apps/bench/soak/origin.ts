import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { gzipSync } from 'node:zlib';
import { samplePage } from '../corpus.ts';

const OK = 'HTTP/1.1 200 OK\r\n';
const PAGE = gzipSync(samplePage());
const BOMB = Buffer.concat(Array<Buffer>(100).fill(gzipSync(Buffer.alloc(2 ** 24))));
const COMPRESSED_HTML = { 'Content-Type': 'text/html', 'Content-Encoding': 'gzip' };

type Behaviour = (request: IncomingMessage, response: ServerResponse) => unknown;

const GOOD_PATHS: Readonly<Record<string, Behaviour>> = {
  '/small': (_request, response) => response.setHeader('Content-Type', 'text/plain').end('small'),
  '/page': (_request, response) => response.writeHead(200, COMPRESSED_HTML).end(PAGE),
  '/echo': (request, response) => request.pipe(response.setHeader('Content-Type', 'text/plain')),
};

export const FAULTY_PATHS: Readonly<Record<string, Behaviour>> = {
  '/hang': () => undefined,
  '/reset': ({ socket }) => socket.resetAndDestroy(),
  '/half': ({ socket }) => socket.end(`${OK}Content-Length: 99\r\n\r\nhalf`),
  '/bad-chunks': ({ socket }) => socket.end(`${OK}Transfer-Encoding: chunked\r\n\r\n1\r\na\r\nZZ\r\n`),
  '/garbage': ({ socket }) => socket.end('\x16\x03 garbage'),
  '/huge-head': ({ socket }) => socket.end(`${OK}X: ${'a'.repeat(300_000)}\r\n\r\n`),
  '/two-lengths': ({ socket }) => socket.end(`${OK}Content-Length: 1\r\nContent-Length: 2\r\n\r\nab`),
  '/large': (_request, response) => response.end(Buffer.alloc(2 ** 23)),
  '/bomb': (_request, response) => response.writeHead(200, COMPRESSED_HTML).end(BOMB),
  '/drip': (_request, response) => {
    const timer = setInterval(() => response.write('drip'), 50);
    response.on('close', () => clearInterval(timer));
  },
};

/** A site that is well-behaved or not, by the path. It closes idle connections early, to race with their reuse. */
export async function startMoodyOrigin(): Promise<Server> {
  const behaviours = new Map(Object.entries({ ...GOOD_PATHS, ...FAULTY_PATHS }));
  const server = createServer({ keepAliveTimeout: 1000 }, (request, response) => {
    const behave = behaviours.get(request.url?.split('?')[0] ?? '');
    if (behave) behave(request, response);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}
