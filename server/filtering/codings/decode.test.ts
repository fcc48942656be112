import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { brotliCompressSync, constants, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitAt } from '../../../shared/regex/test-support/arbitraries.ts';
import { Body } from '../../http/body.ts';
import { isBomb } from './bomb.ts';
import { decode } from './decode.ts';
import { gzipPieces } from './encode.ts';
import { Damaged } from './source.ts';

const ZSTD_MAGIC = [0x28, 0xb5, 0x2f, 0xfd];
/** A zstd block that is one byte, repeated. */
const run = (length: number, isLast = true) => [(length << 3) | 2 | Number(isLast), length >> 5, 0, 0x61];
const frame = (windowExponent: number, ...blocks: number[][]) => [
  ...ZSTD_MAGIC,
  0,
  windowExponent << 3,
  ...blocks.flat(),
];
const PAGE = 'a'.repeat(500);
const NAMED_HEADER = Buffer.from('\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x02\0xxname\0comment\0cc', 'latin1');

const decoded = (coding: string, ...pieces: Buffer[]) => text(decode(Readable.from(pieces), coding.split(',')));

test.each([
  ['gzip', gzipSync(PAGE)],
  ['gzip', Buffer.concat([gzipSync(PAGE.slice(100)), gzipSync(PAGE.slice(400)), Buffer.from('\njunk')])],
  ['gzip', Buffer.concat([NAMED_HEADER, deflateRawSync(PAGE)])],
  ['deflate', deflateSync(PAGE)],
  ['deflate', deflateRawSync(PAGE)],
  ['br', brotliCompressSync(PAGE)],
  ['gzip,br', brotliCompressSync(gzipSync(PAGE))],
  [
    'zstd',
    Buffer.from([
      ...frame(0, run(100, false), run(100)),
      0x50,
      0x2a,
      0x4d,
      0x18,
      1,
      0,
      0,
      0,
      9,
      ...frame(13, run(300)),
    ]),
  ],
  // From the zstd program, with a checksum.
  ['zstd', Buffer.from('28b52ffd64f4004d00001061610100ef2ac002fa8541e8', 'hex')],
])('%s is decoded however it is split (%#)', async (coding, data) => {
  const property = fc.asyncProperty(fc.array(fc.nat()), async (cuts) => {
    const pieces = splitAt(data.toString('latin1'), cuts).filter((piece) => piece !== '');
    expect(await decoded(coding, ...pieces.map((piece) => Buffer.from(piece, 'latin1')))).toBe(PAGE);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test.each([
  ['gzip', gzipSync(PAGE, { finishFlush: constants.Z_SYNC_FLUSH })],
  ['br', brotliCompressSync(PAGE, { finishFlush: constants.BROTLI_OPERATION_FLUSH })],
  ['zstd', Buffer.from(frame(0, run(500, false)))],
])('what a site has flushed in %s comes out at once, and is damaged if no more follows', async (coding, data) => {
  const body = new Body({ resume() {}, cancel() {} });
  body.push(data);
  const pieces = decode(body, [coding])[Symbol.asyncIterator]();
  expect(String((await pieces.next()).value)).toBe(PAGE);
  body.end();
  await expect(pieces.next()).rejects.toThrow(Damaged);
});

test('a zstd frame that asks for a gigabyte is refused, wherever it stands', async () => {
  await expect(decoded('zstd', Buffer.from([...frame(0, run(2)), ...frame(20, run(2))]))).rejects.toThrow(
    'too much memory',
  );
});

test.each([
  ['zstd', ZSTD_MAGIC],
  ['gzip', [0x1f, 0x8b, 0x08]],
  ['deflate', []],
  ['br', []],
])('any bytes in %s are decoded or damaged', async (coding, start) => {
  const property = fc.asyncProperty(fc.uint8Array({ minLength: 1, maxLength: 30 }), async (bytes) => {
    await decoded(coding, Buffer.from([...start, ...bytes])).catch((error) => expect(error).toBeInstanceOf(Damaged));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a bomb gives its output bit by bit, and is told from a large page', async () => {
  const params = { [constants.BROTLI_PARAM_QUALITY]: 2 };
  const bomb = brotliCompressSync(Buffer.alloc(2 ** 26), { params });
  let largest = 0;
  for await (const { length } of decode(Body.of(bomb), ['br'])) largest = Math.max(largest, length);
  expect(largest).toBeLessThan(2 ** 20);
  expect(await isBomb(bomb, ['br'])).toBe(true);
  expect(await isBomb(gzipSync(Buffer.alloc(2 ** 23)).subarray(0, -100), ['gzip'])).toBe(false);
});

test('each piece that is compressed can be unpacked before the next', async () => {
  const body = new Body({ resume() {}, cancel() {} });
  body.push(Buffer.from('one'));
  const pieces = decode(gzipPieces(body, 1), ['gzip'])[Symbol.asyncIterator]();
  expect(String((await pieces.next()).value)).toBe('one');
  body.end();
  expect((await pieces.next()).done).toBe(true);
});
