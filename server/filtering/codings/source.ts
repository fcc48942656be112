/** Coded data that no decoder takes. */
export class Damaged extends Error {}

const NO_BYTES = Buffer.alloc(0);

/** Coded bytes as they come, for a decoder that needs to look ahead. */
export class Source {
  readonly #pieces: AsyncIterator<Buffer>;
  #atHand: Buffer = NO_BYTES;

  constructor(pieces: AsyncIterable<Buffer>) {
    this.#pieces = pieces[Symbol.asyncIterator]();
  }

  /** All that is at hand, which is at least `count` bytes unless the data ends first. Takes nothing. */
  async peek(count = 1): Promise<Buffer> {
    while (this.#atHand.length < count) {
      const { done, value } = await this.#pieces.next();
      if (done) break;
      this.#atHand = this.#atHand.length === 0 ? value : Buffer.concat([this.#atHand, value]);
    }
    return this.#atHand;
  }

  /** Takes exactly this many bytes. Throws Damaged. */
  async take(count: number): Promise<Buffer> {
    const data = await this.peek(count);
    if (data.length < count) throw new Damaged('the coded data ends too early');
    this.#atHand = data.subarray(count);
    return data.subarray(0, count);
  }

  /** Drops this many bytes, or all that are left. */
  async skip(count: number): Promise<void> {
    for (let left = count; left > 0 && (await this.peek()).length > 0; ) {
      const step = Math.min(left, this.#atHand.length);
      this.#atHand = this.#atHand.subarray(step);
      left -= step;
    }
  }

  async close(): Promise<void> {
    await this.#pieces.return?.();
  }
}
