import type { Http2Session, Http2Stream, SessionOptions } from 'node:http2';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { MAX_HEAD_BYTES } from '../http/headers.ts';
import { ConnectionFault, frameAt, goawayFrame } from './http2-frames.ts';
import { Inbound } from './http2-inbound.ts';

type Written = (error?: Error | null) => void;

/** "PRI * HTTP/2.0" and so on, which a client sends before its first frame. */
const CLIENT_PREFACE_BYTES = 24;
const MAX_QUEUED_BYTES = 256 * 1024;
/** Closing while the peer still sends would reset the connection, and cost it what it has not read yet. */
const LINGER_MILLISECONDS = 10_000;
const LAST_READ_MILLISECONDS = 1000;

/** Node's own limits are tighter than browsers', and hit whichever stream comes next. Privet's bound memory instead. */
export const SESSION_OPTIONS = {
  maxSessionMemory: 4096,
  // Node compares it with an estimate that is far above the real size.
  maxSendHeaderBlockLength: 4 * MAX_HEAD_BYTES,
} satisfies SessionOptions;

function ignore(): void {}

/** The connection as node:http2 sees it: all that comes in has passed `inbound`. */
export class Http2Link extends Duplex {
  readonly inbound = new Inbound();
  /** When the peer was last heard from. By the calendar, so that time asleep counts. */
  heardAt = Date.now();
  /** What has been handed over for sending. */
  bytesWritten = 0;
  /** Nothing more will come. */
  isOver = false;
  /** Why, where that was no orderly end. */
  fault: Error | undefined;
  readonly #socket: Socket;
  #session: Http2Session | undefined;
  /** How many of the next bytes pass unseen: the preface, or the rest of a frame. */
  #passing: number;
  #partial: Buffer = Buffer.alloc(0);
  /** node:http2 writes, and then pauses, after each piece that it gets. So it gets all that has come as one. */
  readonly #queued: Buffer[] = [];
  #queuedBytes = 0;
  #isWanted = false;

  constructor(socket: Socket, peer: 'client' | 'site') {
    super({ readableHighWaterMark: 0 });
    this.#socket = socket;
    this.#passing = peer === 'client' ? CLIENT_PREFACE_BYTES : 0;
    socket.on('data', (data: Buffer) => this.#receive(data));
    this.on('resume', () => this.#closeIfRead());
    // An error is not passed on, so that what came before it is still read. Unfinished streams fail all the same.
    socket.on('end', () => this.#finish()).on('close', () => this.#finish(socket.errored ?? undefined));
  }

  /** The session that runs on this link, which is told of a peer's faults. Its own show as its streams close. */
  carry<Session extends Http2Session>(session: Session): Session {
    this.#session = session;
    session.on('error', (error) => {
      this.fault ??= error;
    });
    return session;
  }

  /** For each new stream, before anything else listens to it. Its errors show as its closing. */
  tend(stream: Http2Stream): void {
    stream.on('error', ignore).once('close', () => {
      this.inbound.forget(stream.id ?? 0);
      // Node's native side holds on to a stream until a full collection, and its listeners hold the whole request.
      process.nextTick(() => stream.removeAllListeners().on('error', ignore));
    });
  }

  /** For a peer that will not answer: nothing is waited for. */
  cut(fault: Error): void {
    this.fault ??= fault;
    this.isOver = true;
    this.destroy();
  }

  override _read(): void {
    this.#isWanted = true;
    this.#handOn();
    this.#socket.resume();
  }

  override _writev(pieces: { readonly chunk: Buffer }[], done: Written): void {
    const data = Buffer.concat(pieces.map(({ chunk }) => chunk));
    this.bytesWritten += data.length;
    this.#socket.write(data, () => {
      // Node fails an assertion, and so the process, where a write ends after its connection has.
      if (!this.destroyed) done();
    });
  }

  override _final(done: Written): void {
    this.#destroyAfter(LINGER_MILLISECONDS);
    this.#socket.end(() => done());
  }

  override _destroy(error: Error | null, done: Written): void {
    this.#socket.destroy();
    done(error);
  }

  #finish(fault?: Error): void {
    if (this.isOver) return;
    this.isOver = true;
    this.fault ??= fault;
    this.#handOn();
    // A write to a peer that has gone may never end, and node:http2 would wait for it.
    this.#destroyAfter(LAST_READ_MILLISECONDS);
  }

  #destroyAfter(milliseconds: number): void {
    const timer = setTimeout(() => this.destroy(), milliseconds).unref();
    this.once('close', () => clearTimeout(timer));
  }

  #handOn(): void {
    if (this.isOver) setImmediate(() => this.#closeIfRead());
    if (!this.#isWanted || this.#queuedBytes === 0) return;
    const data = Buffer.concat(this.#queued.splice(0), this.#queuedBytes);
    this.#queuedBytes = 0;
    this.#isWanted = false;
    this.push(data);
  }

  /** The link closes and never ends: after an end, Node fails an assertion at the session's next write. */
  #closeIfRead(): void {
    const hasPeerGone = this.#socket.readableEnded || this.#socket.destroyed;
    const isAllRead = this.#queuedBytes + this.readableLength === 0 && !this.isPaused();
    if (this.isOver && hasPeerGone && (isAllRead || this.#session?.destroyed)) this.destroy();
  }

  #receive(data: Buffer): void {
    this.heardAt = Date.now();
    if (this.isOver || this.#session?.destroyed) return;
    try {
      const passed = this.#passFrames(this.#partial.length === 0 ? data : Buffer.concat([this.#partial, data]));
      if (this.#queuedBytes === 0) setImmediate(() => this.#handOn());
      this.#queued.push(passed);
      this.#queuedBytes += passed.length;
      if (this.#queuedBytes > MAX_QUEUED_BYTES) this.#socket.pause();
    } catch (error) {
      if (!(error instanceof ConnectionFault)) throw error;
      // Node leaves its own out while a write is under way, and the peer would not learn why.
      const lastStreamId = this.#session?.state.lastProcStreamID ?? 0;
      if (this.bytesWritten > 0) this.#socket.write(goawayFrame(lastStreamId, error.http2Code));
      this.#session?.destroy(error, error.http2Code);
      this.#finish(error);
    }
  }

  /** The data with stand-ins for its header blocks. An unfinished frame at its end may be held back. */
  #passFrames(data: Buffer): Buffer {
    const passed: Buffer[] = [];
    let unchangedFrom = 0;
    let at = this.#passing;
    for (let frame = frameAt(data, at); frame; frame = frameAt(data, at)) {
      const standIn = this.inbound.note(frame);
      if (frame.fragment) {
        passed.push(data.subarray(unchangedFrom, at));
        unchangedFrom = at + frame.size;
      }
      if (standIn) passed.push(standIn);
      at += frame.size;
    }
    this.#passing = Math.max(0, at - data.length);
    this.#partial = data.subarray(at);
    const rest = data.subarray(unchangedFrom, at);
    return passed.length === 0 ? rest : Buffer.concat([...passed, rest]);
  }
}
