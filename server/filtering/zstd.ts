import { Decompress } from 'fzstd';

const FRAME_MAGIC = 0xfd2fb528;
/** The most that RFC 9659 lets a site ask for. The decoder would reserve whatever a frame claims, up to gigabytes. */
const MAX_WINDOW_BYTES = 8 * 2 ** 20;
const RUN_BLOCK = 1;

/** The memory that the frame at `start` asks for, and where its blocks begin. */
function readFrameHeader(data: Buffer, start: number): { window: number; blocksStart: number } {
  const descriptor = data.readUInt8(start + 4);
  const hasWindow = (descriptor & 0x20) === 0;
  const sizeAt = start + 5 + Number(hasWindow) + ([0, 1, 2, 4][descriptor & 3] ?? 0);
  const sizeLength = [Number(!hasWindow), 2, 4, 8][descriptor >> 6] ?? 0;
  const contentSize = [...data.subarray(sizeAt, sizeAt + sizeLength)].reduce(
    (sum, byte, at) => sum + byte * 256 ** at,
    0,
  );
  const window = hasWindow ? 2 ** (10 + (data.readUInt8(start + 5) >> 3)) : contentSize;
  return { window, blocksStart: sizeAt + sizeLength };
}

/** Walks from frame to frame without decoding. Throws where one is cut short or asks for too much memory. */
function checkFrames(data: Buffer): void {
  for (let at = 0; at < data.length; ) {
    const magic = data.readUInt32LE(at);
    const isSkippable = magic >>> 4 === 0x184d2a5;
    if (isSkippable) {
      at += 8 + data.readUInt32LE(at + 4);
      continue;
    }
    const { window, blocksStart } = readFrameHeader(data, at);
    if (magic !== FRAME_MAGIC || window > MAX_WINDOW_BYTES) throw new Error('not a usable zstd frame');
    const checksumLength = data.readUInt8(at + 4) & 4;
    at = blocksStart;
    for (let isLast = false; !isLast; ) {
      const block = data.readUIntLE(at, 3);
      isLast = (block & 1) === 1;
      at += 3 + (((block >> 1) & 3) === RUN_BLOCK ? 1 : block >> 3);
    }
    at += checksumLength;
  }
}

/** Throws where the data is damaged or decodes to more than `maxBytes`. */
export function decodeZstd(data: Buffer, maxBytes: number): Buffer {
  checkFrames(data);
  const chunks: Uint8Array[] = [];
  let size = 0;
  const decoder = new Decompress((chunk) => {
    size += chunk.length;
    if (size > maxBytes) throw new Error('the decoded body is too large');
    chunks.push(chunk);
  });
  decoder.push(data, true);
  return Buffer.concat(chunks);
}
