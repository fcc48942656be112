const GRAM_LENGTH = 4;
const HASH_BITS = 20;
/** Set in every byte, so that both cases of a letter hash alike. */
const CASE_BIT = 0x20;

/** Remembers which runs of four bytes a text has. It rules a literal out without a search, but never rules one in. */
export class GramFilter {
  private readonly bits = new Int32Array(2 ** HASH_BITS / 32);

  /** Takes in every run that touches the bytes from `start` to `end`, or spans the gap where they are none. */
  add(text: string, start: number, end: number): void {
    const { bits } = this;
    const last = Math.min(text.length, end + GRAM_LENGTH - 1);
    let gram = 0;
    for (let at = Math.max(0, start - GRAM_LENGTH + 1); at < last; at++) {
      gram = (gram << 8) | text.charCodeAt(at) | CASE_BIT;
      const hash = hashOf(gram);
      bits[hash >>> 5] = (bits[hash >>> 5] ?? 0) | (1 << (hash & 31));
    }
  }

  mayContain(literal: string): boolean {
    let gram = 0;
    for (let at = 0; at < literal.length; at++) {
      gram = (gram << 8) | literal.charCodeAt(at) | CASE_BIT;
      const hash = hashOf(gram);
      if (at >= GRAM_LENGTH - 1 && ((this.bits[hash >>> 5] ?? 0) & (1 << (hash & 31))) === 0) return false;
    }
    return true;
  }
}

function hashOf(gram: number): number {
  return Math.imul(gram, 0x9e3779b1) >>> (32 - HASH_BITS);
}
