import { promisify } from 'node:util';
import { constants, createGzip, gzip } from 'node:zlib';
import { Codec } from './codec.ts';

export function gzipWhole(body: Buffer, level: number): Promise<Buffer> {
  return promisify(gzip)(body, { level });
}

/** The client can unpack each piece as soon as it has it. */
export async function* gzipPieces(pieces: AsyncIterable<Buffer>, level: number): AsyncGenerator<Buffer> {
  const codec = new Codec(createGzip({ level, flush: constants.Z_SYNC_FLUSH }));
  try {
    for await (const piece of pieces) if (piece.length > 0) yield* codec.write(piece);
    yield* codec.end();
  } finally {
    codec.stream.destroy();
  }
}
