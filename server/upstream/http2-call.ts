import { type ClientHttp2Session, type ClientHttp2Stream, constants, type IncomingHttpHeaders } from 'node:http2';
import { causeOf } from '../base/system-error.ts';
import { Body, BrokenOff } from '../http/body.ts';
import { brokenRequest, Failure } from '../http/failure.ts';
import { MAX_HEAD_BYTES, MAX_HEADERS } from '../http/headers.ts';
import type { SiteHead, SiteRequest, SiteResponse } from '../http/messages.ts';
import { hasBody } from '../http/messages.ts';
import { usualStatusText } from '../http/vocabulary.ts';
import { receiveHttp2Body, resetCodeFor, sendHttp2Body } from '../wire/http2-bodies.ts';
import { isConnectionHeader, readFields, readLength, toFields } from '../wire/http2-fields.ts';
import type { InboundMessage } from '../wire/http2-inbound.ts';
import type { Http2Link } from '../wire/http2-link.ts';
import { silence } from './dial.ts';
import { clientLeft } from './unanswered.ts';

/** What a call needs of its session. */
export interface CallContext {
  readonly session: ClientHttp2Session;
  readonly link: Http2Link;
  /** Tells why a stream closed before any answer. */
  explain(stream: ClientHttp2Stream): Failure;
  readonly silenceSeconds: number;
}

function openStream(session: ClientHttp2Session, request: SiteRequest): ClientHttp2Stream {
  const { method, target, headers, body, acceptsTrailers } = request;
  const authority = headers.get('host') || target.authority;
  const pseudo = { ':method': method, ':authority': authority, ':scheme': 'https', ':path': target.path };
  const fields = toFields(headers.entries, pseudo);
  if (acceptsTrailers) fields.te = 'trailers';
  return session.request(fields, { endStream: !body, waitForTrailers: body !== undefined });
}

/** Takes what Chromium takes. Throws an Error whose message tells what is wrong. */
function readHead({ fields }: InboundMessage): SiteHead {
  if (!fields) throw new Error(`It has over ${MAX_HEADERS} headers, or over ${MAX_HEAD_BYTES / 1024} KB of them.`);
  const { pseudo, headers } = readFields(fields);
  if (headers.has('transfer-encoding')) throw new Error('It has a Transfer-Encoding, which HTTP/2 forbids.');
  headers.removeWhere(isConnectionHeader);
  const status = Number(pseudo.get(':status'));
  return { protocol: 'HTTP/2', status, statusText: usualStatusText(status), headers };
}

/** One request and its response, on a stream of their own. */
export class Http2Call {
  readonly stream: ClientHttp2Stream;
  /** Resolves once the head has come. Rejects with Failure. */
  readonly response: Promise<SiteResponse>;
  readonly request: SiteRequest;
  readonly #link: Http2Link;
  /** Undefined once the response is settled. */
  #settle: { resolve(response: SiteResponse): void; reject(failure: Failure): void } | undefined;
  #responseBody: Body | undefined;

  constructor({ session, link, explain, silenceSeconds }: CallContext, request: SiteRequest) {
    const stream = openStream(session, request);
    const { signal, body } = request;
    this.stream = stream;
    this.request = request;
    this.#link = link;
    this.response = new Promise((resolve, reject) => {
      this.#settle = { resolve, reject };
    });
    const leave = (): void => this.giveUp(clientLeft());
    signal.addEventListener('abort', leave);
    link.tend(stream);
    stream.on('headers', (standIn) => this.#read(standIn, (head) => request.inform(head)));
    stream.on('response', (standIn) => this.#read(standIn, (head, message) => this.#answer(head, message)));
    stream.on('end', () => {
      // Node would wait for the rest of an upload that the site has turned down.
      if (stream.closed) stream.destroy();
    });
    stream.on('close', () => {
      signal.removeEventListener('abort', leave);
      if (this.#responseBody) body?.cancel();
      else if (this.#settle) this.#fail(explain(stream));
    });
    stream.setTimeout(silenceSeconds * 1000, () => this.giveUp(silence(request.target, silenceSeconds)));
    if (body) this.#upload(body);
  }

  get isAnswered(): boolean {
    return this.#settle === undefined;
  }

  /** Resets the stream, with the client's own reason where it gave one. */
  giveUp(failure: Failure): void {
    this.#fail(failure);
    this.#responseBody?.fail(new BrokenOff(failure.message));
    this.#reset();
  }

  #reset(): void {
    const code = resetCodeFor(this.request.signal.reason, constants.NGHTTP2_CANCEL);
    // Where the whole response has just come, Node closes the stream only once that is read.
    this.stream.resume();
    if (this.stream.closed) this.stream.destroy();
    else this.stream.close(code);
  }

  #fail(failure: Failure): void {
    if (this.#settle) this.request.body?.stopReading();
    this.#settle?.reject(failure);
    this.#settle = undefined;
  }

  #upload(body: Body): void {
    const giveUp = (error: unknown): void => {
      if (!this.stream.closed) this.giveUp(brokenRequest(error));
    };
    body.whenCancelled(() => giveUp(body.failure));
    sendHttp2Body(body, this.stream).catch(giveUp);
  }

  #read(standIn: IncomingHttpHeaders, use: (head: SiteHead, message: InboundMessage) => void): void {
    try {
      const message = this.#link.inbound.claim(standIn);
      if (this.#settle) use(readHead(message), message);
    } catch (error) {
      this.giveUp(new Failure('bad-response', causeOf(error)));
    }
  }

  #answer(head: SiteHead, message: InboundMessage): void {
    const { stream } = this;
    // Browsers pass over a length that is no number.
    head.headers.update('content-length', (value) => (/^\d[\d, ]*$/.test(value) ? value : undefined));
    const length = readLength(head.headers);
    const carriesBody = hasBody(this.request.method, head.status);
    const origin = { link: this.#link, stream, message, length };
    const body = carriesBody ? receiveHttp2Body(origin, () => this.#reset()) : Body.of();
    if (carriesBody) body.prefetch();
    else stream.resume();
    this.#responseBody = body;
    this.#settle?.resolve({ ...head, body });
    this.#settle = undefined;
  }
}
