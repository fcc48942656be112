/** A set of bytes: bit N stands for byte N. */
export type ByteSet = bigint;

export const NO_BYTES: ByteSet = 0n;
export const ALL_BYTES: ByteSet = (1n << 256n) - 1n;

export function byteRange(first: number, last: number): ByteSet {
  return (1n << BigInt(last + 1)) - (1n << BigInt(first));
}

export function complement(set: ByteSet): ByteSet {
  return ALL_BYTES ^ set;
}

export function overlap(a: ByteSet, b: ByteSet): boolean {
  return (a & b) !== NO_BYTES;
}

/** The bytes that a JavaScript character class accepts. */
export function bytesMatching(characterClass: RegExp): ByteSet {
  let set = NO_BYTES;
  for (let byte = 0; byte < 256; byte++) {
    if (characterClass.test(String.fromCharCode(byte))) set |= byteRange(byte, byte);
  }
  return set;
}

/** The bytes of a set in rising order, stopping after `limit` of them. */
export function members(set: ByteSet, limit = 256): number[] {
  const bytes: number[] = [];
  for (let rest = set, base = 0; rest !== NO_BYTES; rest >>= 32n, base += 32) {
    for (let word = Number(BigInt.asIntN(32, rest)); word !== 0; word &= word - 1) {
      bytes.push(base + 31 - Math.clz32(word & -word));
      if (bytes.length === limit) return bytes;
    }
  }
  return bytes;
}

export const UPPER_CASE = byteRange(0x41, 0x5a);
export const LOWER_CASE = byteRange(0x61, 0x7a);
export const DIGITS = byteRange(0x30, 0x39);
export const WORD_BYTES = bytesMatching(/\w/);
export const LINE_FEED = byteRange(0x0a, 0x0a);
export const WHITE_SPACE = bytesMatching(/[\t-\r ]/);

/** Adds the other case of each ASCII letter. */
export function withBothCases(set: ByteSet): ByteSet {
  return set | ((set & UPPER_CASE) << 32n) | ((set & LOWER_CASE) >> 32n);
}

export function lowerCaseByte(byte: number): number {
  return byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte;
}
