export interface Image {
  readonly type: string;
  readonly data: Buffer;
}

/**
 * A square GIF of two colours. Each pixel is written as its own three-bit LZW code with a "clear" code in front,
 * so the table never grows and no compressor is needed.
 */
function squareGif(rows: readonly (readonly number[])[], palette: readonly number[], isTransparent: boolean): Image {
  const clear = 4;
  const end = 5;
  const codes = [...rows.flat().flatMap((pixel) => [clear, pixel]), end];
  const packed = Buffer.alloc(Math.ceil((codes.length * 3) / 8) + 1);
  for (const [index, code] of codes.entries()) {
    const at = (index * 3) >> 3;
    packed.writeUInt16LE(packed.readUInt16LE(at) | (code << ((index * 3) & 7)), at);
  }
  const pixels = packed.subarray(0, -1);
  const size = [rows.length, 0, rows.length, 0];
  const screen = [...Buffer.from('GIF89a'), ...size, 0x80, 0, 0, ...palette];
  const transparency = isTransparent ? [0x21, 0xf9, 4, 1, 0, 0, 0, 0] : [];
  const frame = [0x2c, 0, 0, 0, 0, ...size, 0, 2, pixels.length, ...pixels, 0];
  return { type: 'image/gif', data: Buffer.from([...screen, ...transparency, ...frame, 0x3b]) };
}

const CHEQUERBOARD = [
  [0, 1, 0, 1],
  [1, 0, 1, 0],
  [0, 1, 0, 1],
  [1, 0, 1, 0],
];

export const PATTERN_IMAGE = squareGif(CHEQUERBOARD, [0xc8, 0xc8, 0xc8, 0xee, 0xee, 0xee], false);

export const BLANK_IMAGE = squareGif([[0]], [0, 0, 0, 0xff, 0xff, 0xff], true);
