import { noteSpentBuffer } from '../base/spent-buffers.ts';
import type { Header } from './headers.ts';

/** Whoever fills a body. */
export interface BodySource {
  /** Asks for the first pieces, or for more after `push` gave false. */
  resume(): void;
  /** Nobody wants the rest. */
  cancel(): void;
}

/** Works on a body while it passes. It may hold bytes back, and gives them up after the last piece at the latest. */
export type BodyTransform = (pieces: AsyncIterable<Buffer>) => AsyncIterable<Buffer>;

/** A message did not reach its end. */
export class BrokenOff extends Error {
  /** The reason as an HTTP/2 error code, where the sender gave one. */
  readonly code: number | undefined;

  constructor(message: string, code?: number) {
    super(message);
    this.code = code;
  }
}

/** Its framing is wrong, so even what came before is in doubt. */
export class Malformed extends BrokenOff {}

const READ_AHEAD_BYTES = 128 * 1024;
const NO_BYTES = Buffer.alloc(0);
const NO_SOURCE: BodySource = { resume: () => undefined, cancel: () => undefined };
const CANCELLED = new BrokenOff('Nobody wants the rest of it.');

/** The body of a request or response, in no protocol's terms. It has one reader, who sets the pace. */
export class Body {
  /** Known once all has arrived. */
  trailers: readonly Header[] = [];
  /** How much the reader has taken. */
  bytesRead = 0;
  #failure: BrokenOff | undefined;
  #hasArrived = false;
  readonly #source: BodySource;
  #waiting: Buffer[] = [];
  #waitingBytes = 0;
  #wantedBytes = 0;
  #kept: Buffer[] | undefined;
  #maxKeptBytes = 0;
  #readings = 0;
  #wake: (() => void) | undefined;
  #onCancel: (() => void) | undefined;

  constructor(source: BodySource) {
    this.#source = source;
  }

  static of(data: Buffer = NO_BYTES, trailers: readonly Header[] = []): Body {
    const body = new Body(NO_SOURCE);
    body.push(data);
    body.end(trailers);
    return body;
  }

  /** All of it has come, though not all may have been read. */
  get hasArrived(): boolean {
    return this.#hasArrived;
  }

  get failure(): BrokenOff | undefined {
    return this.#failure;
  }

  /** Its size, where all has arrived and no trailers follow. `take` then gives it in one piece. */
  get wholeLength(): number | undefined {
    return this.#hasArrived && this.trailers.length === 0 ? this.bytesRead + this.#waitingBytes : undefined;
  }

  get hasWaiting(): boolean {
    return this.#waitingBytes > 0;
  }

  /** Reading it again would start from its first byte. */
  get canRepeat(): boolean {
    return this.bytesRead === 0 || this.#kept !== undefined;
  }

  /** For the source. After false it should pause. */
  push(piece: Buffer): boolean {
    if (this.#failure || piece.length === 0) return true;
    noteSpentBuffer(piece);
    this.#waiting.push(piece);
    this.#waitingBytes += piece.length;
    if (this.#waitingBytes > this.#wantedBytes) this.#wakeReader();
    return this.#waitingBytes <= Math.max(this.#wantedBytes, READ_AHEAD_BYTES);
  }

  end(trailers: readonly Header[] = []): void {
    if (this.#failure || this.#hasArrived) return;
    this.trailers = trailers;
    this.#hasArrived = true;
    this.#wakeReader();
  }

  /** The reader still gets what came before. */
  fail(failure: BrokenOff): void {
    if (this.#failure || this.#hasArrived) return;
    this.#failure = failure;
    this.#wakeReader();
  }

  /** Gives up what has not arrived yet. */
  cancel(): void {
    if (this.#hasArrived || this.#failure === CANCELLED) return;
    this.#failure = CANCELLED;
    this.#waiting = [];
    this.#waitingBytes = 0;
    this.#wakeReader();
    this.#source.cancel();
    this.#onCancel?.();
  }

  /** For a reader that may be waiting for something else at that time. A later call replaces the listener. */
  whenCancelled(listener: () => void): void {
    this.#onCancel = listener;
  }

  /** Waits until all has arrived, or over `maxBytes`, which gives false. Takes nothing. Rejects with BrokenOff. */
  async gather(maxBytes: number): Promise<boolean> {
    while (this.#waitingBytes <= maxBytes && !this.#hasArrived) {
      if (this.#failure) throw this.#failure;
      await this.#more(maxBytes);
    }
    return this.#waitingBytes <= maxBytes;
  }

  /** As `gather`, but for no longer than this. It tells nothing, and does not reject. */
  async gatherBriefly(maxBytes: number, milliseconds: number): Promise<void> {
    if (this.#hasArrived) return;
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      this.#wakeReader();
    }, milliseconds);
    while (this.#waitingBytes <= maxBytes && !this.#hasArrived && !this.#failure && !isLate) await this.#more(maxBytes);
    clearTimeout(timer);
  }

  /** All that has arrived and was not read yet, which stays unread. */
  peek(): Buffer {
    if (this.#waiting.length > 1) this.#waiting = [Buffer.concat(this.#waiting, this.#waitingBytes)];
    return this.#waiting[0] ?? NO_BYTES;
  }

  /** All that has arrived and was not read yet. */
  take(): Buffer {
    const data = this.peek();
    this.#waiting = [];
    this.#waitingBytes = 0;
    this.bytesRead += data.length;
    if (this.bytesRead > this.#maxKeptBytes) this.#kept = undefined;
    this.#kept?.push(data);
    return data;
  }

  /** Lets the first pieces come before anyone reads. */
  prefetch(): void {
    this.#source.resume();
  }

  /** Keeps what is read, so that it can be sent again: all that is at hand, and this much more. Only before reading. */
  keep(moreBytes: number): void {
    if (this.bytesRead > 0) return;
    this.prefetch();
    this.#kept = [];
    this.#maxKeptBytes = this.#waitingBytes + moreBytes;
  }

  /** The reading under way takes nothing more, so that what is kept stays as it is until the next. */
  stopReading(): void {
    this.#readings++;
  }

  stopKeeping(): void {
    this.#kept = undefined;
  }

  /** Ends the reading under way, and leaves the body as if nothing had been read. Only while it `canRepeat`. */
  putBack(): void {
    this.stopReading();
    this.#rewind();
    this.stopKeeping();
  }

  /** A new reading starts with what was kept, and an earlier one gets nothing more. Throws BrokenOff. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    const reading = ++this.#readings;
    if (!this.canRepeat) throw new BrokenOff('Its start is no longer at hand.');
    this.#rewind();
    while (reading === this.#readings) {
      if (this.#waitingBytes > 0) yield this.take();
      else if (this.#failure) throw this.#failure;
      else if (this.#hasArrived) return;
      else await this.#more(0);
    }
    throw CANCELLED;
  }

  #rewind(): void {
    if (!this.#kept) return;
    this.#waiting.unshift(...this.#kept.splice(0));
    this.#waitingBytes += this.bytesRead;
    this.bytesRead = 0;
  }

  #more(wantedBytes: number): Promise<void> {
    return new Promise((resolve) => {
      this.#wantedBytes = wantedBytes;
      this.#wake = resolve;
      this.#source.resume();
    });
  }

  #wakeReader(): void {
    const wake = this.#wake;
    this.#wake = undefined;
    wake?.();
  }
}

/** The body as it comes out of `transform`, with the same trailers. */
export function transformBody(original: Body, transform: BodyTransform): Body {
  let resume: (() => void) | undefined;
  const result = new Body({
    resume: () => resume?.(),
    cancel: () => {
      original.cancel();
      resume?.();
    },
  });
  // Where they are known already, whoever frames the result must leave room for them.
  result.trailers = original.trailers;
  const room = (): Promise<void> =>
    new Promise((resolve) => {
      resume = resolve;
    });
  const pump = async (): Promise<void> => {
    for await (const piece of transform(original)) {
      if (!result.push(piece)) await room();
      if (result.failure) return;
    }
    result.end(original.trailers);
  };
  pump()
    .catch((error: unknown) => result.fail(error instanceof BrokenOff ? error : new BrokenOff(String(error))))
    .finally(() => original.cancel());
  return result;
}
