import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { ADVERTS } from './adverts.ts';

export const HTML = { 'Content-Type': 'text/html; charset=utf-8', 'Cache-Control': 'no-store' };

/** Sends a page that also carries the adverts. */
export function sendPage(response: ServerResponse, body: string, { head = '', headers = {} }: PageOptions = {}) {
  const start = `<!doctype html><html lang="en"><head><meta charset="utf-8">${head}<title>Page</title></head>`;
  response.writeHead(200, { ...HTML, ...headers }).end(`${start}<body>${body}${ADVERTS}</body></html>`);
}

type PageOptions = { head?: string; headers?: OutgoingHttpHeaders };

export function sendScript(response: ServerResponse, code: string) {
  response.writeHead(200, { 'Content-Type': 'text/javascript; charset=utf-8' }).end(code);
}

/** Writes the head for a file, or for the range of it that is asked for, and leaves the body to the caller. */
export function startFile(request: IncomingMessage, response: ServerResponse, file: Buffer, headers: FileHeaders) {
  const { range = '', 'if-range': condition } = request.headers;
  const isUnchanged = !condition || condition === headers.ETag || condition === headers['Last-Modified'];
  const asked = isUnchanged ? /^bytes=(\d+)-(\d*)$/.exec(range) : null;
  const from = Number(asked?.[1] ?? 0);
  const body = file.subarray(from, Number(asked?.[2] || file.length) + 1);
  const status = asked ? 206 : 200;
  if (asked) response.setHeader('Content-Range', `bytes ${from}-${from + body.length - 1}/${file.length}`);
  response.writeHead(status, { ...headers, 'Accept-Ranges': 'bytes', 'Content-Length': body.length });
  return { status, from, body };
}

type FileHeaders = Record<string, string>;

export function cookieOf({ headers }: IncomingMessage, name: string) {
  return new RegExp(`(?:^|; )${name}=([^;]*)`).exec(headers.cookie ?? '')?.[1];
}
