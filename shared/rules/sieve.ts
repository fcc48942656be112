/**
 * Tells quickly that a number was never added; it may err the other way (a Bloom filter). It answers from one word
 * of a small array, where a map of a million keys misses the processor's cache several times for each question.
 */
export class Sieve {
  readonly #words: Uint32Array;
  readonly #shift: number;

  /** It has 2 ** `sizeBits` words, and each is good for about four numbers. */
  constructor(sizeBits: number) {
    this.#words = new Uint32Array(2 ** sizeBits);
    this.#shift = 32 - sizeBits;
  }

  add(key: number): void {
    const mixed = mix(key);
    const at = mixed >>> this.#shift;
    this.#words[at] = (this.#words[at] ?? 0) | bitsOf(mixed);
  }

  mayHold(key: number): boolean {
    const mixed = mix(key);
    const bits = bitsOf(mixed);
    return ((this.#words[mixed >>> this.#shift] ?? 0) & bits) === bits;
  }
}

function mix(key: number): number {
  return Math.imul(key ^ (key >>> 15), 0x85ebca6b);
}

/** Three bits of a word; a shift uses only the low five bits of its count. */
function bitsOf(mixed: number): number {
  const spread = Math.imul(mixed, 0xc2b2ae35) >>> 17;
  return (1 << spread) | (1 << (spread >>> 5)) | (1 << (spread >>> 10));
}
