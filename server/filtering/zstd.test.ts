import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeZstd } from './zstd.ts';

const MAGIC = [0x28, 0xb5, 0x2f, 0xfd];
/** A frame that is one byte, repeated. */
const run = (windowExponent: number, length: number) => [
  ...MAGIC,
  0,
  windowExponent << 3,
  (length << 3) | 3,
  length >> 5,
  0,
  0x61,
];

test('frames are decoded one after the other', () => {
  expect(decodeZstd(Buffer.from([...run(0, 2), ...run(13, 3)]), 100).toString()).toBe('aaaaa');
});

test('output past the limit is refused', () => {
  expect(() => decodeZstd(Buffer.from(run(0, 101)), 100)).toThrow('too large');
});

test('a frame that asks for a gigabyte is refused, wherever it stands', () => {
  expect(() => decodeZstd(Buffer.from([...run(0, 2), ...run(20, 2)]), 100)).toThrow('not a usable');
});

test('any bytes give a bounded result or an error', () => {
  const isBounded = (bytes: Uint8Array) => {
    try {
      return decodeZstd(Buffer.from([...MAGIC, ...bytes]), 1000).length <= 1000;
    } catch (error) {
      return error instanceof Error;
    }
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 30 }), isBounded), { seed: 1, numRuns: 1000 });
});
