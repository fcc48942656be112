// HTTP/1 towards a site. This is the only user of http-proxy, and holds all that the upstream relies on in Node beyond
// its documentation; http1.test.ts has a test for each of those.
//
// Left to itself http-proxy re-encodes the target, changes the case and order of headers, and mis-frames a chunked
// DELETE. So it is shown a request without target or headers, and the real head is written here.

import type { IncomingMessage, InformationEvent, ClientRequest as NodeRequest, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { createProxyServer } from 'http-proxy';
import { OTHERS_CATCH_UP } from '../base/lockstep.ts';
import { causeOf, errorCode } from '../base/system-error.ts';
import { Body } from '../http/body.ts';
import { brokenRequest, Failure } from '../http/failure.ts';
import { formatHeader, HeaderList, isValidHeader, MAX_HEAD_BYTES, MAX_HEADERS, namedAnyOf } from '../http/headers.ts';
import { concernsConnectionLogin, type SiteHead, type SiteRequest, type SiteResponse } from '../http/messages.ts';
import { feedBody, sendBody } from '../wire/http1-messages.ts';
import type { Http1Connection } from './http1-connection.ts';
import { clientLeft, Unanswered } from './unanswered.ts';

/** Where a request goes in its request line, and whether its connection may be used again. */
export interface Http1Manner {
  readonly address: string;
  readonly keepsAlive: boolean;
}

/** http-proxy passes none of these on as options, and no documented call sends HTTP/1.0 or a given order from here. */
interface RawRequest extends NodeRequest {
  _header: string;
  _headerSent: boolean;
  insecureHTTPParser: boolean;
  maxHeaderSize: number;
}

type Written = (error?: Error | null) => void;

/** Set just before each call of `proxy.web`, which asks the agent at once. Options for each call would cost more. */
let takeRequest: ((proxyRequest: RawRequest) => void) | undefined;

const proxy = createProxyServer({
  // `addRequest` and `onSocket` are how Node's own agent gives a request its connection.
  agent: { keepAlive: true, addRequest: (proxyRequest: RawRequest) => takeRequest?.(proxyRequest) },
  // The connection is made already, so this address is never used.
  target: { host: 'connected.invalid', port: 80 },
  selfHandleResponse: true,
  toProxy: true,
});

function ignore(): void {}

/** http-proxy throws the response away when the request's socket was reset, even where all of it has come. */
const NEVER_RESET = { destroyed: false };
/** With `selfHandleResponse` it only listens for the client's leaving, of which the request's signal tells. */
const NO_RESPONSE = { on: ignore, finished: true } as unknown as ServerResponse;

const switched = new WeakMap<Body, Http1Connection>();
const keepingEarlyAnswers = new WeakSet<Http1Connection>();

/** The connection of a "101 Switching Protocols", by that response's body. */
export function switchedConnectionOf(body: Body): Http1Connection | undefined {
  return switched.get(body);
}

/** Node says 'free', as it would to its own agent, when a connection has done its request and may take another. */
export function whenFree(connection: Http1Connection, listener: () => void): void {
  connection.on('free', listener);
}

/**
 * A site that refuses an upload answers and hangs up, so the next write fails. Node would then close the socket with
 * the answer unread, and has no setting against that. This hides the error from the socket.
 */
function keepEarlyAnswer(connection: Http1Connection): void {
  if (keepingEarlyAnswers.has(connection)) return;
  keepingEarlyAnswers.add(connection);
  const { socket } = connection;
  const forgiving =
    (done: Written): Written =>
    (error) => {
      const isHangUp = ['EPIPE', 'ECONNRESET'].includes(errorCode(error) ?? '') && !socket.readableEnded;
      if (!error || !isHangUp) return done(error);
      connection.hangUp ??= error;
      done();
    };
  const write = socket._write.bind(socket);
  const writeAll = socket._writev?.bind(socket);
  socket._write = (chunk, encoding, done) => write(chunk, encoding, forgiving(done));
  socket._writev = writeAll && ((chunks, done) => writeAll(chunks, forgiving(done)));
}

function framedHeaders({ headers: unframed, body, kind, version }: SiteRequest, keepsAlive: boolean): HeaderList {
  const headers = new HeaderList(unframed.entries);
  const lacksLength = body !== undefined && !headers.has('content-length');
  // Many sites take no chunks, and only a client that sent some has shown that this one does.
  const foundLength = lacksLength && !headers.has('transfer-encoding') ? body.wholeLength : undefined;
  if (foundLength !== undefined) headers.set('Content-Length', String(foundLength));
  if (lacksLength && foundLength === undefined) headers.set('Transfer-Encoding', 'chunked');
  else headers.removeWhere(isForChunks);

  if (kind === 'upgrade') headers.set('Connection', 'Upgrade');
  else if (!keepsAlive) headers.set('Connection', 'close');
  else if (version === '1.0' || headers.has('connection')) headers.set('Connection', 'keep-alive');
  return headers;
}

const isForChunks = namedAnyOf('transfer-encoding', 'trailer');

function requestHead({ method, version }: SiteRequest, address: string, headers: HeaderList): string {
  let head = `${method} ${address} HTTP/${headers.has('transfer-encoding') ? '1.1' : version}\r\n`;
  for (const header of headers.entries) head += `${formatHeader(header)}\r\n`;
  return `${head}\r\n`;
}

function upload(body: Body | undefined, proxyRequest: NodeRequest): void {
  if (!body) {
    proxyRequest.end();
    return;
  }
  const giveUp = (error: unknown): void => void proxyRequest.destroy(brokenRequest(error));
  body.whenCancelled(() => giveUp(body.failure));
  sendBody(body, proxyRequest).catch(giveUp);
  // Once the site has answered in full, Node sends no more of the upload, and the site would wait for ever.
  proxyRequest.on('response', (message) => {
    message.on('close', () => {
      body.cancel();
      if (!proxyRequest.writableEnded) proxyRequest.destroy();
    });
  });
}

/** All that http-proxy reads from a request. */
function blankRequest({ method, body }: SiteRequest): IncomingMessage {
  const pipe = (proxyRequest: NodeRequest): void => upload(body, proxyRequest);
  return { method, url: '/', headers: {}, socket: NEVER_RESET, pipe, on: ignore } as unknown as IncomingMessage;
}

function toFailure(error: Error, connection: Http1Connection): Failure {
  if (error instanceof Failure) return error;
  if (errorCode(error)?.startsWith('HPE_')) {
    return new Failure('bad-response', `It is not valid HTTP. ${error.message}.`);
  }
  if (connection.isReused && connection.isSilent) {
    return new Unanswered('It closed the connection just as the request was sent.', 'perhaps processed');
  }
  return new Failure('no-response', `The connection ended before an answer came (${causeOf(error)}).`);
}

/** The parser is lenient, to take bare line feeds; what that lets through besides is refused here. */
function checkFraming(headers: HeaderList): void {
  if (headers.count('content-length') + headers.count('transfer-encoding') > 1) {
    throw new Failure('bad-response', 'It states its length in two ways that may disagree.');
  }
  const coding = headers.get('transfer-encoding');
  // The parser would hand over anything else, even "chunked,", with the chunk sizes still in the body.
  if (coding !== undefined && !/^(chunked|identity)$/i.test(coding)) {
    throw new Failure('bad-response', `It uses the transfer coding "${coding}", which was not asked for.`);
  }
}

function headOf({
  statusCode: status = 0,
  statusMessage = '',
  rawHeaders,
  httpVersion,
}: IncomingMessage | InformationEvent): SiteHead {
  const headers = HeaderList.fromRaw(rawHeaders);
  headers.removeWhere((header) => !isValidHeader(header));
  const statusText = isValidHeader(['Status', statusMessage]) ? statusMessage : '';
  return { protocol: httpVersion === '1.0' ? 'HTTP/1.0' : 'HTTP/1.1', status, statusText, headers };
}

/** Throws Failure. */
function toResponse(message: IncomingMessage, body: Body, address: string | undefined): SiteResponse {
  const { protocol, status, statusText, headers } = headOf(message);
  if (status < 100) throw new Failure('bad-response', `Its status, ${status}, is not valid.`);
  if (status === 101 && !switched.has(body)) {
    throw new Failure('bad-response', 'It switches protocols without being asked to.');
  }
  if (headers.entries.length > MAX_HEADERS) throw new Failure('bad-response', `It has over ${MAX_HEADERS} headers.`);
  checkFraming(headers);
  return { protocol, status, statusText, headers, body, address };
}

function receiveBody(message: IncomingMessage, connection: Http1Connection): Body {
  const body = new Body({ resume: () => message.resume(), cancel: () => message.destroy() });
  connection.isInChunks = () => !message.complete && message.headers['transfer-encoding'] !== undefined;
  // By then the parser has read all that came with the head, which is often the whole body.
  void Promise.resolve().then(() => feedBody(body, message));
  return body;
}

/** Has Node send what is left of the request, and read the head of the response. Throws Failure. */
function converse(
  connection: Http1Connection,
  request: SiteRequest,
  prepare: (proxyRequest: RawRequest) => void,
): Promise<SiteResponse> {
  const { signal } = request;
  return new Promise((resolve, reject) => {
    const fail = (failure: unknown): void => {
      signal.removeEventListener('abort', leave);
      connection.destroy();
      reject(failure);
    };
    const leave = (): void => fail(clientLeft());
    if (signal.aborted) return leave();
    signal.addEventListener('abort', leave);
    const answer = (message: IncomingMessage, body: Body): void => {
      try {
        const response = toResponse(message, body, connection.socket.remoteAddress);
        const seconds = /timeout=(\d+)/i.exec(response.headers.get('keep-alive') ?? '')?.[1];
        connection.siteTimeout = seconds === undefined ? undefined : Number(seconds);
        connection.holdsLogin ||= concernsConnectionLogin(request.headers) || concernsConnectionLogin(response.headers);
        signal.removeEventListener('abort', leave);
        resolve(response);
      } catch (error) {
        fail(error);
      }
    };

    takeRequest = (proxyRequest) => {
      takeRequest = undefined;
      prepare(proxyRequest);
      let response: IncomingMessage | undefined;
      proxyRequest.on('information', (interim) => request.inform(headOf(interim)));
      proxyRequest.on('response', (message) => {
        response = message;
        answer(message, receiveBody(message, connection));
      });
      proxyRequest.on('upgrade', (message, _connection, early) => {
        connection.unshift(early);
        const body = new Body({ resume: ignore, cancel: () => connection.end(() => connection.destroy()) });
        if (request.kind === 'upgrade') switched.set(body, connection);
        answer(message, body);
      });
      proxyRequest.on('error', (error) => {
        if (!response) fail(toFailure(error, connection));
        // Node would take a reset for the end of a body that has no length.
        else if (!response.complete) response.destroy(error);
      });
      // The documentation allows any Duplex as a connection; the types do not.
      proxyRequest.onSocket(connection as unknown as Socket);
    };
    // Its errors are the ones that the request gets.
    proxy.web(blankRequest(request), NO_RESPONSE, ignore);
  });
}

/** Sends a request on a connection, and gives the response once its head has come. Throws Failure. */
export async function sendOverHttp1(
  connection: Http1Connection,
  request: SiteRequest,
  manner: Http1Manner,
): Promise<SiteResponse> {
  const headers = framedHeaders(request, manner.keepsAlive);
  if (!headers.entries.every(isValidHeader)) {
    connection.destroy();
    throw new Failure('bad-request', 'One of its headers cannot be sent in HTTP/1.');
  }
  const head = requestHead(request, manner.address, headers);
  connection.expectResponse();
  if (request.body) keepEarlyAnswer(connection);
  // The site then works while Node sets the request up, which makes a lone connection 1.2 times as fast.
  else if (!request.signal.aborted) connection.socket.write(head, 'latin1');
  await OTHERS_CATCH_UP;
  return await converse(connection, request, (proxyRequest) => {
    proxyRequest._header = head;
    proxyRequest._headerSent = !request.body;
    proxyRequest.chunkedEncoding = headers.has('transfer-encoding');
    proxyRequest.shouldKeepAlive = manner.keepsAlive && request.kind === 'plain';
    // Lenient, for sites that end their lines with a bare LF.
    proxyRequest.insecureHTTPParser = true;
    proxyRequest.maxHeaderSize = MAX_HEAD_BYTES;
    proxyRequest.maxHeadersCount = 0;
  });
}
