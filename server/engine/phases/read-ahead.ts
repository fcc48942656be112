import { isBomb } from '../../filtering/codings/bomb.ts';
import { decode } from '../../filtering/codings/decode.ts';
import { Damaged } from '../../filtering/codings/source.ts';
import { type Body, Malformed } from '../../http/body.ts';

/** How much coded data is kept beyond what is at hand, so that a body can still pass as it came. */
const KEPT_BYTES = 2 * 2 ** 20;
/** The first output of a bomb fills the decoder's buffer, or at least this much of it. */
const SUSPECT_BYTES = 32 * 1024;

/** The decoded start of a body, read before its head is sent. */
export class ReadAhead {
  /** There is no more to read: the body has ended, or failed. */
  isOver = false;
  /** Why it failed, where it did. */
  failure: unknown;
  readonly #body: Body;
  readonly #codings: readonly string[];
  readonly #codedStart: Buffer;
  readonly #rest: AsyncIterator<Buffer>;
  #pieces: Buffer[] = [];
  #length = 0;

  constructor(body: Body, codings: readonly string[]) {
    this.#body = body;
    this.#codings = codings;
    body.keep(KEPT_BYTES);
    this.#codedStart = body.peek();
    this.#rest = decode(body, codings)[Symbol.asyncIterator]();
  }

  /** All that has been read. */
  get data(): Buffer {
    const [first] = this.#pieces;
    const data = first && this.#pieces.length === 1 ? first : Buffer.concat(this.#pieces);
    this.#pieces = [data];
    return data;
  }

  get length(): number {
    return this.#length;
  }

  async readUntil(isEnough: () => boolean): Promise<void> {
    try {
      while (!this.isOver && !isEnough()) {
        const { done, value } = await this.#rest.next();
        this.isOver = done === true;
        if (done) return;
        this.#pieces.push(value);
        this.#length += value.length;
      }
    } catch (error) {
      this.failure = error;
      this.isOver = true;
    }
  }

  /** It is damaged, malformed, a bomb, or broke off before it gave anything. */
  async isUnusable(): Promise<boolean> {
    if (this.failure !== undefined) {
      return this.failure instanceof Damaged || this.failure instanceof Malformed || this.#length === 0;
    }
    const isSuspect = !this.isOver && this.#codings.length > 0 && this.#length >= SUSPECT_BYTES;
    return isSuspect && isBomb(this.#codedStart, this.#codings);
  }

  /** Leaves the body as it came. False where too much of it has been read for that. */
  async putBack(): Promise<boolean> {
    if (!this.#body.canRepeat) return false;
    await this.#rest.return?.();
    this.#body.putBack();
    return true;
  }

  /** The whole decoded body, from its start. Throws where it fails. */
  async *pieces(): AsyncGenerator<Buffer> {
    this.#body.stopKeeping();
    try {
      yield* this.#pieces.splice(0);
      if (this.failure) throw this.failure;
      if (!this.isOver) yield* { [Symbol.asyncIterator]: () => this.#rest };
    } finally {
      await this.#rest.return?.();
    }
  }
}
