// HTTP/2 towards a site.

import { type ClientHttp2Session, type ClientHttp2Stream, connect, constants } from 'node:http2';
import type { Socket } from 'node:net';
import type { Settings } from '../../shared/syntax/settings.ts';
import { causeOf } from '../base/system-error.ts';
import { Failure } from '../http/failure.ts';
import { MAX_HEAD_BYTES } from '../http/headers.ts';
import type { SiteRequest, SiteResponse } from '../http/messages.ts';
import { isGrpc, isReadOnly } from '../http/messages.ts';
import { ConnectionFault } from '../wire/http2-frames.ts';
import { Http2Link, SESSION_OPTIONS } from '../wire/http2-link.ts';
import { ReceiveWindows } from '../wire/http2-windows.ts';
import { Http2Call } from './http2-call.ts';
import { Liveness } from './liveness.ts';
import { clientLeft, Unanswered } from './unanswered.ts';

/** Above what TCP lets be under way by default on any system, so that the window never sets the pace. */
const WINDOW_BYTES = 16 * 2 ** 20;

const OPTIONS = {
  ...SESSION_OPTIONS,
  settings: { enablePush: false, initialWindowSize: WINDOW_BYTES, maxHeaderListSize: MAX_HEAD_BYTES },
  // Node counts empty DATA frames among these, which some sites send to keep a stream alive.
  maxSessionInvalidFrames: 2 ** 32 - 1,
};

type Limits = Pick<Settings, 'keepAliveTimeout' | 'socketTimeout'>;

/** A silent site may only be busy with the request, so nothing that changes anything is sent to it twice. */
function canMove({ method, body }: SiteRequest): boolean {
  return isReadOnly(method) && body === undefined;
}

/** One connection to a site, which many requests share. */
export class SiteSession {
  readonly #link: Http2Link;
  readonly #session: ClientHttp2Session;
  readonly #windows: ReceiveWindows;
  readonly #liveness: Liveness;
  readonly #limits: Limits;
  readonly #onChange: () => void;
  readonly #calls = new Set<Http2Call>();
  /** The calls, and the requests that wait for a PING's answer. */
  #load = 0;
  /** Until the site has told its own. */
  #streamLimit = 1;
  #hasAnswered = false;
  #isRetired = false;
  readonly #address: string | undefined;
  #goaway: { readonly code: number; readonly lastStreamId: number } | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  /** `onChange` is called whenever `hasRoom` or `isUsable` may have changed. */
  constructor(socket: Socket, { keepAliveTimeout, socketTimeout }: Limits, onChange: () => void) {
    const link = new Http2Link(socket, 'site');
    // The connection is made already, and each request names its own authority.
    const session = link.carry(connect('https://connected.invalid', { ...OPTIONS, createConnection: () => link }));
    this.#link = link;
    this.#address = socket.remoteAddress;
    this.#session = session;
    this.#limits = { keepAliveTimeout, socketTimeout };
    this.#onChange = onChange;
    this.#windows = new ReceiveWindows(session, WINDOW_BYTES);
    this.#liveness = new Liveness(session, link, {
      doubt: () => this.#doubt(),
      death: () => link.cut(new Error('it answers no PING')),
    });
    session.on('remoteSettings', ({ maxConcurrentStreams = Number.POSITIVE_INFINITY }) => {
      this.#streamLimit = maxConcurrentStreams;
      onChange();
    });
    session.on('goaway', (code, lastStreamId) => {
      this.#goaway = { code, lastStreamId };
      this.retire();
    });
    session.on('close', () => this.retire());
  }

  get isUsable(): boolean {
    return !this.#isRetired && !this.#link.isOver && !this.#session.closed && !this.#session.destroyed;
  }

  get hasRoom(): boolean {
    return this.isUsable && this.#load < this.#streamLimit;
  }

  get isIdle(): boolean {
    return this.#load === 0;
  }

  /** Takes its room at once. Gives the response when its head has come. Throws Failure. */
  async send(request: SiteRequest): Promise<SiteResponse> {
    this.#load++;
    clearTimeout(this.#idleTimer);
    this.#liveness.carriesGrpc ||= isGrpc(request.headers);
    this.#liveness.watch();
    let call: Http2Call;
    try {
      if (!canMove(request)) await this.#liveness.confirm();
      call = this.#begin(request);
    } catch (error) {
      this.#unload();
      throw error;
    }
    const response = await call.response;
    this.#hasAnswered = true;
    const { protocol, status, statusText, headers, body } = response;
    return { protocol, status, statusText, headers, body, address: this.#address };
  }

  /** It takes no more requests, and closes after the last. */
  retire(): void {
    if (this.#isRetired) return;
    this.#isRetired = true;
    clearTimeout(this.#idleTimer);
    if (this.#load === 0) this.#session.close();
    this.#onChange();
  }

  #begin(request: SiteRequest): Http2Call {
    if (request.signal.aborted) throw clientLeft();
    if (!this.isUsable) throw new Unanswered('The connection ended before the request was sent.', 'not processed');
    const wasInUse = this.#hasAnswered;
    const explain = (stream: ClientHttp2Stream): Failure => this.#explain(stream, wasInUse);
    const context = { session: this.#session, link: this.#link, explain, silenceSeconds: this.#limits.socketTimeout };
    const call = new Http2Call(context, request);
    this.#calls.add(call);
    this.#windows.watch(call.stream);
    call.stream.on('close', () => {
      this.#calls.delete(call);
      this.#unload();
    });
    return call;
  }

  #unload(): void {
    if (--this.#load === 0) {
      this.#liveness.rest();
      if (this.#isRetired) this.#session.close();
      else this.#idleTimer = setTimeout(() => this.retire(), this.#limits.keepAliveTimeout * 1000).unref();
    }
    this.#onChange();
  }

  /** What can be asked again moves to a new connection. The rest waits, since this one may yet come back. */
  #doubt(): void {
    this.retire();
    if (!this.#hasAnswered) return;
    for (const call of this.#calls) {
      if (!call.isAnswered && canMove(call.request)) {
        call.giveUp(new Unanswered('The connection went silent.', 'perhaps processed'));
      }
    }
  }

  #explain({ id = 0, rstCode }: ClientHttp2Stream, wasInUse: boolean): Failure {
    const goaway = this.#goaway;
    const { fault, isOver } = this.#link;
    const wasLeftOut = goaway !== undefined && id > goaway.lastStreamId;
    if (goaway?.code === constants.NGHTTP2_HTTP_1_1_REQUIRED || rstCode === constants.NGHTTP2_HTTP_1_1_REQUIRED) {
      const fate = goaway?.code && !wasLeftOut ? 'perhaps processed' : 'not processed';
      return new Unanswered('It asks for HTTP/1.1, but the request cannot be sent again.', fate, 'needs HTTP/1.1');
    }
    if (wasLeftOut) {
      const circumstance = goaway.lastStreamId > 0 ? 'served others' : undefined;
      return new Unanswered('It closed the connection without taking the request.', 'not processed', circumstance);
    }
    // After a GOAWAY for an error, Node gives each stream that error's code.
    if (rstCode === constants.NGHTTP2_REFUSED_STREAM && !goaway?.code) {
      this.retire();
      return new Unanswered('It keeps refusing the request.', 'not processed');
    }
    if (fault instanceof Failure) return fault;
    if (fault instanceof ConnectionFault) {
      return new Failure('bad-response', `It is not valid HTTP/2: ${fault.message}.`);
    }
    if (!isOver && !goaway?.code) return new Failure('no-response', `It reset the request (HTTP/2 error ${rstCode}).`);
    const message = `The connection ended before an answer came${fault ? ` (${causeOf(fault)})` : ''}.`;
    return wasInUse && !goaway ? new Unanswered(message, 'perhaps processed') : new Failure('no-response', message);
  }
}
