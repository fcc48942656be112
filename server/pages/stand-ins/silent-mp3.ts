import { bits } from './bytes.ts';

/** Sync; MPEG-1; layer III; no checksum; 32 kbit/s; 48 kHz; no padding or private bit; mono. */
const FRAME_HEAD = bits('11111111111 11 01 1 0001 01 00 11 000000');
const FRAME_BYTES = 96;
const FRAME_SECONDS = 0.024;

/** A frame whose other bytes are all zero holds no sound. */
export function silentMp3(seconds: number): Buffer {
  const frame = Buffer.concat([FRAME_HEAD], FRAME_BYTES);
  return Buffer.alloc(Math.ceil(seconds / FRAME_SECONDS) * FRAME_BYTES, frame);
}
