// The site of the page load: it speaks HTTP/2, and takes its time over every answer as a distant one would.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createSecureServer, type OutgoingHttpHeaders } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { crc32, deflateSync, gzipSync } from 'node:zlib';
import { madeUpPaths, samplePage } from './corpus.ts';
import { SCRATCH } from './processes.ts';

export const PARTS = { images: 120, scripts: 30 };
export const DELAY_MILLISECONDS = 50;
/** EasyList hides nothing on localhost and 127.0.0.1. */
export const SLOW_HOST = '127.0.0.2';
const IMAGE_SIDE = 60;
const SCRIPT_FUNCTIONS = 150;

interface Resource {
  readonly headers: OutgoingHttpHeaders;
  readonly body: Buffer;
}

function pngChunk(type: string, data: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** 11 KB of noise. */
function image(): Resource {
  const size = [0, 0, 0, IMAGE_SIDE];
  const rows = Array.from({ length: IMAGE_SIDE }, () => Buffer.concat([Buffer.of(0), randomBytes(3 * IMAGE_SIDE)]));
  const body = Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    pngChunk('IHDR', Buffer.of(...size, ...size, 8, 2, 0, 0, 0)),
    pngChunk('IDAT', deflateSync(Buffer.concat(rows))),
    pngChunk('IEND', Buffer.alloc(0)),
  ]);
  return { headers: { 'content-type': 'image/png' }, body };
}

function compressed(type: string, text: string): Resource {
  return { headers: { 'content-type': type, 'content-encoding': 'gzip' }, body: gzipSync(text) };
}

/** 15 KB, which counts itself when it runs. */
function script(): Resource {
  const functions = madeUpPaths(SCRIPT_FUNCTIONS, 'api').map(
    (path, at) => `function get${at}() { return fetch('${path}'); }`,
  );
  return compressed('text/javascript', `${functions.join('\n')}\nwindow.scriptsRun = (window.scriptsRun ?? 0) + 1;\n`);
}

/** The sample page's text, with these parts in place of its own images. */
function page(): Resource {
  const scripts = Array.from({ length: PARTS.scripts }, (_, at) => `<script defer src="/static/${at}.js"></script>`);
  const images = Array.from(
    { length: PARTS.images },
    (_, at) => `<img alt="" width="60" height="60" src="/photos/${at}.png">`,
  );
  const head = `<link rel="icon" href="data:,">${scripts.join('')}</head><body><div class="ad-slot">Advert</div>`;
  return compressed(
    'text/html',
    samplePage()
      .replace(/<img [^>]*>/g, '')
      .replace('</head><body>', head + images.join('')),
  );
}

export async function startSlowSite(): Promise<{ readonly port: number; close(): void }> {
  const resources = { page: page(), script: script(), image: image() };
  const [key, cert] = ['key', 'crt'].map((ending) => readFileSync(join(SCRATCH, `localhost.${ending}`)));
  const server = createSecureServer({ key, cert, allowHTTP1: true }, ({ url }, response) => {
    const part = url.endsWith('.js') ? resources.script : resources.image;
    const { headers, body } = url === '/' ? resources.page : part;
    setTimeout(
      () => response.writeHead(200, { ...headers, 'content-length': body.length }).end(body),
      DELAY_MILLISECONDS,
    );
  });
  await once(server.listen(0, SLOW_HOST), 'listening');
  return { port: (server.address() as AddressInfo).port, close: () => server.close() };
}
