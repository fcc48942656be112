import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Decompress } from 'fzstd';
import { asBuffer } from '../../base/as-buffer.ts';
import { causeOf } from '../../base/system-error.ts';
import { Damaged, type Source } from './source.ts';

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
/** The most that RFC 9659 lets a site ask for. The decoder would reserve whatever a frame claims, up to gigabytes. */
const MAX_WINDOW_BYTES = 8 * 2 ** 20;
const MAX_BLOCK_BYTES = 128 * 1024;
const RUN_BLOCK = 1;
const HAS_CHECKSUM = 4;

/** Takes the rest of a frame's header, and gives the byte that says how much memory the frame needs. */
async function readWindow(source: Source, descriptor: number): Promise<number> {
  const hasWindow = (descriptor & 0x20) === 0;
  const [window = 0] = await source.take(Number(hasWindow));
  await source.take([0, 1, 2, 4][descriptor & 3] ?? 0);
  const sizeBytes = await source.take([Number(!hasWindow), 2, 4, 8][descriptor >> 6] ?? 0);
  const size = sizeBytes.reduce((sum, byte, at) => sum + byte * 256 ** at, sizeBytes.length === 2 ? 256 : 0);
  const needed = hasWindow ? 2 ** (10 + (window >> 3)) * (1 + (window & 7) / 8) : size;
  if (needed > MAX_WINDOW_BYTES) throw new Damaged('a zstd frame asks for too much memory');
  return hasWindow ? window : Math.ceil(Math.log2(Math.max(size, 1024) / 1024)) << 3;
}

/** The library waits for 18 bytes before it starts, so it is given a header of that length, and no checksum. */
function headerFor(window: number): Buffer {
  const header = Buffer.alloc(18);
  header.writeUInt32LE(FRAME_MAGIC);
  header.writeUInt8(0xc3, 4);
  header.writeUInt8(window, 5);
  return header;
}

/** Decoding runs in this thread, so it goes one block at a time. */
async function* decodeFrame(source: Source): AsyncGenerator<Buffer> {
  const descriptor = (await source.take(1)).readUInt8();
  let header: Buffer[] = [headerFor(await readWindow(source, descriptor))];
  const output: Buffer[] = [];
  const decoder = new Decompress((data) => output.push(asBuffer(data)));
  for (let isLast = false; !isLast; header = []) {
    const blockHeader = await source.take(3);
    const facts = blockHeader.readUIntLE(0, 3);
    if (facts >> 3 > MAX_BLOCK_BYTES) throw new Damaged('a zstd block is too large');
    const content = await source.take(((facts >> 1) & 3) === RUN_BLOCK ? 1 : facts >> 3);
    isLast = (facts & 1) === 1;
    try {
      decoder.push(Buffer.concat([...header, blockHeader, content]), isLast);
    } catch (error) {
      throw new Damaged(causeOf(error));
    }
    yield* output.splice(0);
    await letOthersRun();
  }
  await source.skip(descriptor & HAS_CHECKSUM);
}

/** Throws Damaged. */
export async function* decodeZstd(source: Source): AsyncGenerator<Buffer> {
  do {
    const magic = (await source.take(4)).readUInt32LE();
    if (magic === FRAME_MAGIC) yield* decodeFrame(source);
    else if (magic >>> 4 === SKIPPABLE_MAGIC) await source.skip((await source.take(4)).readUInt32LE());
    else throw new Damaged('it is not zstd');
  } while ((await source.peek()).length > 0);
}
