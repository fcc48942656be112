// The only user of http-proxy. Left to itself it re-encodes the target, changes the case and order of headers, and
// mis-frames a chunked DELETE. So it is shown a request without target or headers, and the real head is put in
// through the agent, before anything is sent. It still makes the request, pipes the body and follows the client's abort.
import type { ClientRequest, IncomingMessage, ServerResponse } from 'node:http';
import { createProxyServer } from 'http-proxy';
import { causeOf, errorCode } from '../base/system-error.ts';
import { Failure } from '../http/failure.ts';
import { type HeaderList, MAX_HEAD_BYTES } from '../http/headers.ts';
import { keepEarlyAnswer } from './early-answer.ts';
import { beLenient } from './leniency.ts';
import type { Connection } from './pool.ts';

export interface OutgoingRequest {
  readonly method: string;
  /** As it stands in the request line. */
  readonly target: string;
  readonly version: '1.0' | '1.1';
  /** Sent exactly, so they must frame the body. */
  readonly headers: HeaderList;
  readonly body: Buffer | IncomingMessage | undefined;
  readonly keepAlive: boolean;
  /** The request is given up when this closes unfinished. */
  readonly client: ServerResponse;
}

/** A reused connection ended before any answer: the site had closed it. */
export class StaleConnection extends Failure {
  constructor() {
    super('no-response', 'It closed the connection just as the request was sent.');
  }
}

/** What Node's own agent and `writeHead` use; no public call sends headers in a given order from here. */
interface RawClientRequest extends ClientRequest {
  insecureHTTPParser: boolean;
  maxHeaderSize: number;
  _storeHeader(requestLine: string, headers: string[]): void;
}

/** Set just before each call of `proxy.web`, which asks the agent at once. Options for each call would cost more. */
let takeRequest: ((proxyRequest: RawClientRequest) => void) | undefined;

const proxy = createProxyServer({
  agent: { keepAlive: true, addRequest: (proxyRequest: RawClientRequest) => takeRequest?.(proxyRequest) },
  // The connection is made already, so this address is never used.
  target: { host: 'connected.invalid', port: 80 },
  selfHandleResponse: true,
  toProxy: true,
});

function putHead(
  proxyRequest: RawClientRequest,
  { method, target, version, headers, keepAlive }: OutgoingRequest,
): void {
  // Lenient, for sites that end their lines with a bare LF.
  proxyRequest.insecureHTTPParser = true;
  proxyRequest.maxHeaderSize = MAX_HEAD_BYTES;
  proxyRequest.maxHeadersCount = 0;
  proxyRequest.shouldKeepAlive = keepAlive;
  // Keeps Node from adding headers of its own.
  proxyRequest.useChunkedEncodingByDefault = false;
  proxyRequest.removeHeader('connection');
  proxyRequest._storeHeader(`${method} ${target} HTTP/${version}\r\n`, headers.toRaw());
}

/** Where the site answered before the upload ended, Node drops the rest of it, and the site would wait for ever. */
function closeIfUnfinished(proxyRequest: ClientRequest, client: ServerResponse): void {
  client.once('close', () => {
    if (!proxyRequest.writableEnded) proxyRequest.destroy();
  });
}

function ignore(): void {}

/** http-proxy throws the response away when the request's socket was reset, even where all of it has come. */
const NEVER_RESET = { destroyed: false };

/** All that http-proxy reads from a request. */
function blankRequest({ method, body }: OutgoingRequest): IncomingMessage {
  const pipe = (proxyRequest: ClientRequest): unknown =>
    body === undefined || Buffer.isBuffer(body) ? proxyRequest.end(body) : body.pipe(proxyRequest);
  return { method, url: '/', headers: {}, socket: NEVER_RESET, pipe, on: ignore } as unknown as IncomingMessage;
}

function toFailure(error: Error): Failure {
  if (error instanceof Failure) return error;
  if (errorCode(error)?.startsWith('HPE_'))
    return new Failure('bad-response', `It is not valid HTTP. ${error.message}.`);
  return new Failure('no-response', `The connection ended before an answer came (${causeOf(error)}).`);
}

function siteTimeoutOf({ rawHeaders }: IncomingMessage): number | undefined {
  const at = rawHeaders.findIndex((text, index) => index % 2 === 0 && text.length === 10 && /^keep-alive$/i.test(text));
  const seconds = at < 0 ? undefined : /timeout=(\d+)/i.exec(rawHeaders[at + 1] ?? '')?.[1];
  return seconds === undefined ? undefined : Number(seconds);
}

/** Sends a request on a connection, and gives the response once its head has come. Throws Failure. */
export function sendRequest(connection: Connection, request: OutgoingRequest): Promise<IncomingMessage> {
  const { socket } = connection;
  return new Promise((resolve, reject) => {
    if (request.client.destroyed) {
      socket.destroy();
      throw new Failure('no-response', 'The client left before the request was sent.');
    }
    if (!connection.isReused) beLenient(connection);
    if (request.body) keepEarlyAnswer(socket);
    connection.awaitsHead = true;
    const bytesBefore = socket.bytesRead;
    let response: IncomingMessage | undefined;
    const onResponse = (message: IncomingMessage): void => {
      response = message;
      connection.response = message;
      connection.siteTimeout = siteTimeoutOf(message);
      resolve(message);
    };
    const onError = (error: Error): void => {
      // Node would take a reset for the end of a body that has no length.
      if (response && !response.complete) response.destroy(error);
      const isStale = connection.isReused && socket.bytesRead === bytesBefore && !(error instanceof Failure);
      reject(isStale && !request.client.destroyed ? new StaleConnection() : toFailure(error));
    };
    takeRequest = (proxyRequest) => {
      takeRequest = undefined;
      putHead(proxyRequest, request);
      proxyRequest.on('response', onResponse).on('error', onError);
      proxyRequest.on('upgrade', (message, _socket, early) => {
        socket.unshift(early);
        resolve(message);
      });
      if (request.body) closeIfUnfinished(proxyRequest, request.client);
      proxyRequest.onSocket(socket);
    };
    // Its errors are the ones that `onError` gets.
    proxy.web(blankRequest(request), request.client, ignore);
  });
}
