import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deanimateGif } from './gif.ts';
import { disarmJpeg } from './jpeg.ts';
import { frameOf, gifOf, LOOP } from './test-support/gifs.ts';

const withPrefix = (prefix: Buffer, telling: number[]) =>
  fc
    .array(fc.oneof(fc.constantFrom(...telling), fc.integer({ min: 0, max: 255 })), { maxLength: 60, size: 'max' })
    .map((bytes) => Buffer.concat([prefix, Buffer.from(bytes)]));

test.each([
  ['first', 1],
  ['last', 3],
] as const)('the %s frame is kept with its own control block', (which, number) => {
  expect(deanimateGif(gifOf(LOOP, frameOf(1), frameOf(2), frameOf(3)), which)).toEqual(gifOf(frameOf(number)));
});

test('a GIF that is cut short, and what is no GIF, stay as they are', () => {
  for (const data of [gifOf(frameOf(1), frameOf(2)).subarray(0, -4), Buffer.from('<html>'), gifOf()]) {
    expect(deanimateGif(data, 'last')).toBe(data);
  }
});

test('any bytes give a GIF that is no longer and has one frame', () => {
  const check = (data: Buffer) => {
    const result = deanimateGif(data, 'last');
    expect(result.length).toBeLessThanOrEqual(data.length);
    expect(deanimateGif(result, 'first')).toEqual(result === data ? deanimateGif(data, 'first') : result);
  };
  const start = gifOf(frameOf(1)).subarray(0, -1);
  fc.assert(fc.property(withPrefix(start, [0, 0, 1, 0x21, 0xf9, 0x2c, 0x3b]), check), { seed: 1, numRuns: 2000 });
});

test('a JPEG comment shorter than its length field is mended, but the same bytes inside a segment are not', () => {
  const jpeg = (length: number) =>
    Buffer.from([0xff, 0xd8, 0xff, 0xe0, 0, 6, 0xff, 0xfe, 0, 1, 0xff, 0xfe, 0, length, 0xff, 0xd9]);
  expect(disarmJpeg(jpeg(0))).toEqual(jpeg(2));
  expect(disarmJpeg(jpeg(1))).toEqual(jpeg(2));
});

test('any bytes give a JPEG of the same length that needs no more mending', () => {
  const check = (data: Buffer) => {
    const result = disarmJpeg(data);
    expect(result).toHaveLength(data.length);
    expect(disarmJpeg(result)).toBe(result);
  };
  fc.assert(fc.property(withPrefix(Buffer.of(0xff, 0xd8), [0xff, 0xff, 0xfe, 0, 0, 1]), check), {
    seed: 2,
    numRuns: 2000,
  });
});
