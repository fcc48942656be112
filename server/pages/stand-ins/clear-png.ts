import { crc32, deflateSync } from 'node:zlib';
import { words } from './bytes.ts';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
/** Eight bits each of red, green, blue and opacity; the usual compression and filters; not interlaced. */
const FORMAT = Buffer.of(8, 6, 0, 0, 0);

function chunk(name: string, data: Buffer): Buffer {
  const named = Buffer.concat([Buffer.from(name), data]);
  return Buffer.concat([words(data.length), named, words(crc32(named))]);
}

export function clearPng(width: number, height: number): Buffer {
  // Each row starts with the number of its filter.
  const rows = Buffer.alloc(height * (1 + width * 4));
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', Buffer.concat([words(width, height), FORMAT])),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
