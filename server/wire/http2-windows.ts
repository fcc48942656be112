import type { Http2Session, Http2Stream } from 'node:http2';

const NARROWEST_BYTES = 256 * 1024;
/** The windows halve each time that this much more waits for readers. */
const HALVING_BYTES = 32 * 2 ** 20;
const CHECK_MILLISECONDS = 50;

/**
 * How much a peer may send on a stream before it is read. Wide windows keep a distant link full, but each stalled
 * reader can cost a whole one. So they narrow while much is waiting, which bounds the memory of a session.
 */
export class ReceiveWindows {
  readonly #session: Http2Session;
  readonly #widest: number;
  readonly #paused = new Set<Http2Stream>();
  #current: number;
  #timer: NodeJS.Timeout | undefined;

  /** The session's settings must have `widest` as their `initialWindowSize`. */
  constructor(session: Http2Session, widest: number) {
    this.#session = session;
    this.#widest = widest;
    this.#current = widest;
    // Node opens the connection's window again as data arrives, read or not, so no stream holds up another.
    session.setLocalWindowSize(2 * widest);
    session.on('close', () => clearInterval(this.#timer));
  }

  watch(stream: Http2Stream): void {
    stream.once('pause', () => {
      if (stream.destroyed) return;
      this.#paused.add(stream);
      stream.on('close', () => this.#paused.delete(stream));
      if (this.#mayHoldTooMuch) this.#timer ??= setInterval(() => this.#fit(), CHECK_MILLISECONDS).unref();
    });
  }

  get #mayHoldTooMuch(): boolean {
    return this.#paused.size * this.#widest > HALVING_BYTES;
  }

  #fit(): void {
    if (this.#session.destroyed || this.#session.pendingSettingsAck) return;
    let waiting = 0;
    for (const stream of this.#paused) waiting += stream.readableLength;
    const fitting = Math.max(NARROWEST_BYTES, this.#widest / 2 ** Math.floor(waiting / HALVING_BYTES));
    if (fitting !== this.#current) this.#session.settings({ initialWindowSize: fitting });
    this.#current = fitting;
    if (fitting < this.#widest || this.#mayHoldTooMuch) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
