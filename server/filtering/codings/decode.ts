import type { Transform } from 'node:stream';
import { createBrotliDecompress, createInflate, createInflateRaw, type Zlib } from 'node:zlib';
import { Codec } from './codec.ts';
import { Damaged, Source } from './source.ts';
import { decodeZstd } from './zstd.ts';

type Decoder = (source: Source) => AsyncIterable<Buffer>;

const OPTIONS = { chunkSize: 128 * 1024 };
const GZIP_MAGIC = Buffer.of(0x1f, 0x8b, 0x08);
const GZIP_FLAGS = { headerChecksum: 2, extra: 4, name: 8, comment: 16 };
const GZIP_HEADER_BYTES = 10;
const GZIP_TRAILER_BYTES = 8;

/** Takes from the source up to the end of the compressed data, and no further. */
async function* inflate(source: Source, stream: Transform & Zlib): AsyncGenerator<Buffer> {
  const codec = new Codec(stream);
  try {
    for (let piece = await source.peek(); piece.length > 0; piece = await source.peek()) {
      const usedBefore = stream.bytesWritten;
      yield* codec.write(piece);
      const used = stream.bytesWritten - usedBefore;
      await source.skip(used);
      if (used < piece.length) return;
    }
    yield* codec.end();
  } finally {
    stream.destroy();
  }
}

async function skipPastZero(source: Source): Promise<void> {
  for (let piece = await source.peek(); piece.length > 0; piece = await source.peek()) {
    const zero = piece.indexOf(0);
    await source.skip(zero < 0 ? piece.length : zero + 1);
    if (zero >= 0) return;
  }
}

async function startsGzipMember(source: Source): Promise<boolean> {
  return GZIP_MAGIC.equals((await source.peek(GZIP_MAGIC.length)).subarray(0, GZIP_MAGIC.length));
}

/** zlib's own reader refuses a missing or wrong checksum and stray bytes after it, all of which browsers let pass. */
async function* decodeGzip(source: Source): AsyncGenerator<Buffer> {
  if (!(await startsGzipMember(source))) throw new Damaged('it is not gzip');
  do {
    const flags = (await source.take(GZIP_HEADER_BYTES)).readUInt8(GZIP_MAGIC.length);
    if (flags & GZIP_FLAGS.extra) await source.skip((await source.take(2)).readUInt16LE());
    if (flags & GZIP_FLAGS.name) await skipPastZero(source);
    if (flags & GZIP_FLAGS.comment) await skipPastZero(source);
    if (flags & GZIP_FLAGS.headerChecksum) await source.skip(2);
    yield* inflate(source, createInflateRaw(OPTIONS));
    await source.skip(GZIP_TRAILER_BYTES);
  } while (await startsGzipMember(source));
}

/** Some servers leave out the zlib wrapper. */
async function* decodeDeflate(source: Source): AsyncGenerator<Buffer> {
  const [method = 0, flags = 0] = await source.peek(2);
  const hasWrapper = (method & 0x0f) === 8 && (method * 256 + flags) % 31 === 0;
  yield* inflate(source, hasWrapper ? createInflate(OPTIONS) : createInflateRaw(OPTIONS));
}

const DECODERS = new Map<string, Decoder>([
  ['gzip', decodeGzip],
  ['x-gzip', decodeGzip],
  ['deflate', decodeDeflate],
  ['br', (source) => inflate(source, createBrotliDecompress(OPTIONS))],
  ['zstd', decodeZstd],
]);

/** Each layer takes memory of its own, and no site needs more. */
const MAX_CODINGS = 3;

export function isKnownCoding(coding: string): boolean {
  return coding === 'identity' || DECODERS.has(coding);
}

export function canDecode(codings: readonly string[]): boolean {
  return codings.length <= MAX_CODINGS && codings.every(isKnownCoding);
}

async function* decodeOnce(pieces: AsyncIterable<Buffer>, decoder: Decoder): AsyncGenerator<Buffer> {
  const source = new Source(pieces);
  try {
    yield* decoder(source);
    // Only its end tells whether the body broke off.
    await source.skip(Infinity);
  } finally {
    await source.close();
  }
}

/** Undoes `Content-Encoding` as the body comes. Reading throws Damaged, or what `body` throws. */
export function decode(body: AsyncIterable<Buffer>, codings: readonly string[]): AsyncIterable<Buffer> {
  return codings.flatMap((coding) => DECODERS.get(coding) ?? []).reduceRight(decodeOnce, body);
}
