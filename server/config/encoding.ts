/** How a file was stored. `bytes` covers ASCII, UTF-8, Latin-1 and any mix of them, which are never converted. */
type FileEncoding = 'bytes' | 'utf-8-bom' | 'utf-16le' | 'utf-16be' | 'utf-16le-bare' | 'utf-16be-bare';

export interface DecodedFile {
  /** The content as a latin1 string, without a byte-order mark; UTF-16 becomes the bytes of its UTF-8. */
  readonly text: string;
  readonly encoding: FileEncoding;
}

const MARKS: Partial<Record<FileEncoding, Buffer>> = {
  'utf-8-bom': Buffer.from([0xef, 0xbb, 0xbf]),
  'utf-16le': Buffer.from([0xff, 0xfe]),
  'utf-16be': Buffer.from([0xfe, 0xff]),
};
const NO_MARK = Buffer.alloc(0);

/** One stray NUL byte at the start makes no UTF-16. `half` is the byte of a pair that is zero for ASCII. */
function hasFurtherZero(data: Buffer, half: 0 | 1): boolean {
  return data.length === 2 || data.subarray(2, 1024).some((byte, at) => byte === 0 && at % 2 === half);
}

function detect(data: Buffer): FileEncoding {
  for (const encoding of ['utf-8-bom', 'utf-16le', 'utf-16be'] as const) {
    const mark = MARKS[encoding] ?? NO_MARK;
    if (data.subarray(0, mark.length).equals(mark)) return encoding;
  }
  // These files start with ASCII, so a zero in the first pair gives away UTF-16 without a mark.
  if (data.length < 2 || data.length % 2 !== 0) return 'bytes';
  if (data[0] !== 0 && data[1] === 0) return hasFurtherZero(data, 1) ? 'utf-16le-bare' : 'bytes';
  return data[0] === 0 && data[1] !== 0 && hasFurtherZero(data, 0) ? 'utf-16be-bare' : 'bytes';
}

export function decodeFile(data: Buffer): DecodedFile {
  const encoding = detect(data);
  const content = data.subarray(MARKS[encoding]?.length ?? 0);
  if (!encoding.startsWith('utf-16')) return { text: content.toString('latin1'), encoding };
  if (content.length % 2 !== 0) throw new Error('it starts as UTF-16 but ends in half a character');
  const littleEndian = encoding.startsWith('utf-16be') ? Buffer.from(content).swap16() : content;
  return { text: Buffer.from(littleEndian.toString('utf16le'), 'utf8').toString('latin1'), encoding };
}

export function encodeFile({ text, encoding }: DecodedFile): Buffer {
  let content = Buffer.from(text, 'latin1');
  if (encoding.startsWith('utf-16')) content = Buffer.from(content.toString('utf8'), 'utf16le');
  if (encoding.startsWith('utf-16be')) content.swap16();
  return Buffer.concat([MARKS[encoding] ?? NO_MARK, content]);
}
