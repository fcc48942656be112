/** Many texts in two arrays, which take little memory and need no parsing to be loaded. */
export interface TextTable {
  readonly bytes: Uint8Array;
  readonly ends: Uint32Array;
}

const decoder = new TextDecoder();

export function packTexts(texts: readonly string[]): TextTable {
  let end = 0;
  const ends = Uint32Array.from(texts, (text) => {
    end += Buffer.byteLength(text);
    return end;
  });
  return { bytes: Buffer.from(texts.join('')), ends };
}

export function textAt({ bytes, ends }: TextTable, position: number): string {
  return decoder.decode(bytes.subarray(ends[position - 1] ?? 0, ends[position]));
}

/** Negative where the text at that position sorts before `ascii`. Decoding it would take ten times as long. */
function compareAt({ bytes, ends }: TextTable, position: number, ascii: string): number {
  const start = ends[position - 1] ?? 0;
  const length = (ends[position] ?? 0) - start;
  for (let at = 0; at < length && at < ascii.length; at++) {
    const difference = (bytes[start + at] ?? 0) - ascii.charCodeAt(at);
    if (difference !== 0) return difference;
  }
  return length - ascii.length;
}

/** The position of a text in a sorted table of ASCII texts. */
export function findText(table: TextTable, wanted: string): number | undefined {
  let low = 0;
  let high = table.ends.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const order = compareAt(table, middle, wanted);
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return undefined;
}
