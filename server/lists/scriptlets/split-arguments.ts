const QUOTES = `"'\``;

interface Piece {
  readonly value: string;
  /** The position of the delimiter that ended the piece, or the text's length. */
  readonly end: number;
}

/** Reads up to the next `delimiter` that no backslash escapes. All other escapes are left for regular expressions. */
export function readUpTo(delimiter: string, text: string, start: number): Piece {
  let value = '';
  let end = start;
  while (end < text.length && text[end] !== delimiter) {
    const unit = text.slice(end, end + (text[end] === '\\' ? 2 : 1));
    value += unit === `\\${delimiter}` ? delimiter : unit;
    end += unit.length;
  }
  return { value, end };
}

function skipSpaces(text: string, start: number): number {
  return text.length - text.slice(start).trimStart().length;
}

/** Quotes count only when they enclose the whole argument. */
function readQuoted(text: string, start: number): Piece | undefined {
  const quote = text[start];
  if (quote === undefined || !QUOTES.includes(quote)) return undefined;
  const inner = readUpTo(quote, text, start + 1);
  if (inner.end === text.length) return undefined;
  const end = skipSpaces(text, inner.end + 1);
  return end === text.length || text[end] === ',' ? { value: inner.value, end } : undefined;
}

function readBare(text: string, start: number): Piece {
  const { value, end } = readUpTo(',', text, start);
  return { value: value.trimEnd(), end };
}

/** The name and the arguments in what stands between `+js(` and `)`. */
export function splitArguments(text: string): string[] {
  const values: string[] = [];
  for (let position = 0; position < text.length; ) {
    const start = skipSpaces(text, position);
    const { value, end } = readQuoted(text, start) ?? readBare(text, start);
    values.push(value);
    position = end + 1;
  }
  return values;
}
