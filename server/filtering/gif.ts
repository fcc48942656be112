const SCREEN_END = 13;
const IMAGE_DESCRIPTOR_LENGTH = 10;
const EXTENSION = 0x21;
const GRAPHIC_CONTROL = 0xf9;
const IMAGE = 0x2c;
const TRAILER = 0x3b;

function colourTableLength(flags = 0): number {
  return flags & 0x80 ? 3 << ((flags & 7) + 1) : 0;
}

/** The position after a run of length-prefixed blocks; past the end of the file where it is cut short. */
function skipBlocks(gif: Buffer, start: number): number {
  let at = start;
  while (at < gif.length && gif[at] !== 0) at += 1 + (gif[at] ?? 0);
  return at + 1;
}

/** Each frame with the control block that belongs to it. Undefined where the file is damaged before the wanted one. */
function findFrame(gif: Buffer, start: number, which: 'first' | 'last'): Buffer[] | undefined {
  let control: Buffer[] = [];
  let frame: Buffer[] | undefined;
  for (let at = start; gif[at] !== TRAILER; ) {
    if (gif[at] !== EXTENSION && gif[at] !== IMAGE) return undefined;
    const isImage = gif[at] === IMAGE;
    const dataStart = isImage ? at + IMAGE_DESCRIPTOR_LENGTH + colourTableLength(gif[at + 9]) + 1 : at + 2;
    const end = skipBlocks(gif, dataStart);
    if (end > gif.length) return undefined;
    if (isImage) {
      frame = [...control, gif.subarray(at, end)];
      control = [];
      if (which === 'first') return frame;
    } else if (gif[at + 1] === GRAPHIC_CONTROL) {
      control = [gif.subarray(at, end)];
    }
    at = end;
  }
  return frame;
}

/** A GIF of one frame, without comments and loop instructions. Anything that is no sound GIF comes back as it is. */
export function deanimateGif(gif: Buffer, which: 'first' | 'last'): Buffer {
  if (!/^GIF8[79]a$/.test(gif.toString('latin1', 0, 6))) return gif;
  const headerEnd = SCREEN_END + colourTableLength(gif[10]);
  const frame = findFrame(gif, headerEnd, which);
  return frame ? Buffer.concat([gif.subarray(0, headerEnd), ...frame, Buffer.of(TRAILER)]) : gif;
}
