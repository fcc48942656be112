import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib';
import type { Settings } from '../../shared/syntax/settings.ts';
import type { FilterWorkers } from './workers.ts';

type Limits = Pick<Settings, 'bufferLimit' | 'filterTimeout'>;
export type Unzstd = Pick<FilterWorkers, 'unzstd'>;
type Decoder = (data: Buffer, limits: Limits, workers: Unzstd) => Promise<Buffer>;

const CHUNK_BYTES = 128 * 1024;
const GZIP_FLAGS = { headerChecksum: 2, extra: 4, name: 8, comment: 16 };

function limited(decompress: typeof gunzip): (data: Buffer, limits: Limits) => Promise<Buffer> {
  const run = promisify(decompress);
  return (data, { bufferLimit }) => run(data, { maxOutputLength: Math.max(1, bufferLimit), chunkSize: CHUNK_BYTES });
}

const decodeGzipStrictly = limited(gunzip);
const decodeZlib = limited(inflate);
const decodeRaw = limited(inflateRaw);

function gzipHeaderLength(data: Buffer): number {
  if (data.readUIntBE(0, 3) !== 0x1f8b08) throw new Error('not gzip');
  const flags = data[3] ?? 0;
  let at = 10;
  if (flags & GZIP_FLAGS.extra) at += 2 + data.readUInt16LE(at);
  if (flags & GZIP_FLAGS.name) at = data.indexOf(0, at) + 1;
  if (flags & GZIP_FLAGS.comment) at = data.indexOf(0, at) + 1;
  return flags & GZIP_FLAGS.headerChecksum ? at + 2 : at;
}

/** zlib refuses stray bytes after the data, which browsers ignore; so the second try reads the data alone. */
async function decodeGzip(data: Buffer, limits: Limits): Promise<Buffer> {
  try {
    return await decodeGzipStrictly(data, limits);
  } catch (error) {
    if (error instanceof RangeError) throw error;
    return decodeRaw(data.subarray(gzipHeaderLength(data)), limits);
  }
}

const DECODERS = new Map<string, Decoder>([
  ['identity', async (data) => data],
  ['gzip', decodeGzip],
  ['x-gzip', decodeGzip],
  // Some servers leave out the zlib wrapper.
  ['deflate', (data, limits) => decodeZlib(data, limits).catch(() => decodeRaw(data, limits))],
  ['br', limited(brotliDecompress)],
  ['zstd', (data, limits, workers) => workers.unzstd(data, limits.bufferLimit, limits.filterTimeout)],
]);

export function canDecode(codings: readonly string[]): boolean {
  return codings.every((coding) => DECODERS.has(coding));
}

/** Undoes `Content-Encoding`. Undefined where the data is damaged or would be larger than `buffer-limit`. */
export async function decodeBody(
  body: Buffer,
  codings: readonly string[],
  limits: Limits,
  workers: Unzstd,
): Promise<Buffer | undefined> {
  let data: Buffer | undefined = body;
  for (const coding of codings.toReversed()) {
    data = data && (await DECODERS.get(coding)?.(data, limits, workers).catch(() => undefined));
  }
  return data;
}
