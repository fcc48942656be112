import { trimBytes } from '../text/bytes.ts';

/** One line as Privoxy reads it, which may span several lines of the file. */
export interface SourceLine {
  /** The number of its first line in the file, from 1. */
  readonly number: number;
  /** Its bytes as they stand in the file, line ends included. */
  readonly raw: string;
  /** What it says: continued lines joined, comments cut, ends trimmed. Empty for blank and comment lines. */
  readonly content: string;
}

export const LINE_END = /\r\n|\r|\n/;
/** For `matchAll`, which gives a large text's lines one by one. The group is the line without its end. */
export const EACH_LINE = /([^\r\n]*)(?:\r\n|\r|\n|$)/g;

const LF = 0x0a;
const CR = 0x0d;

/** Where the comment of one physical line starts, or -1. `\#` starts none. */
export function findComment(physicalLine: string): number {
  let at = physicalLine.indexOf('#');
  while (at > 0 && physicalLine[at - 1] === '\\') at = physicalLine.indexOf('#', at + 1);
  return at;
}

function withoutComment(physicalLine: string): string {
  if (!physicalLine.includes('#')) return physicalLine;
  const comment = findComment(physicalLine);
  return (comment < 0 ? physicalLine : physicalLine.slice(0, comment)).replaceAll('\\#', '#');
}

function findLineEnd(text: string, from: number): number {
  let at = from;
  while (at < text.length && text.charCodeAt(at) !== LF && text.charCodeAt(at) !== CR) at++;
  return at;
}

/** The lines of a file; their `raw` parts add up to the file. */
export function* scanLines(text: string): Generator<SourceLine> {
  let at = 0;
  let nextNumber = 1;
  while (at < text.length) {
    const start = at;
    const number = nextNumber;
    let content = '';
    let continues = true;
    while (continues && at < text.length) {
      const end = findLineEnd(text, at);
      // The backslash is seen before the comment is cut, so a comment can end in one.
      continues = end > at && text[end - 1] === '\\';
      content += withoutComment(text.slice(at, continues ? end - 1 : end));
      at = end + (text.startsWith('\r\n', end) ? 2 : 1);
      nextNumber++;
    }
    yield { number, raw: text.slice(start, at), content: trimBytes(content) };
  }
}

/** The line end that the text uses first, for lines that are added to it. */
export function lineEndOf(text: string): string {
  return LINE_END.exec(text)?.[0] ?? '\n';
}

export function endLastLine(text: string, lineEnd: string): string {
  return text === '' || /[\r\n]$/.test(text) ? text : text + lineEnd;
}
