import { isSpace } from '../../text/bytes.ts';
import { findComment, LINE_END } from '../lines.ts';

/** An edit that cannot be made. The message is for the user. */
export class EditError extends Error {}

interface PhysicalLine {
  readonly text: string;
  /** Empty for the last line of a file that has no final line end. */
  readonly end: string;
}

export function splitPhysicalLines(raw: string): PhysicalLine[] {
  const pieces = raw.split(/(\r\n|\r|\n)/);
  const lines: PhysicalLine[] = [];
  for (let at = 0; at < pieces.length; at += 2) {
    const line = { text: pieces[at] ?? '', end: pieces[at + 1] ?? '' };
    if (line.text !== '' || line.end !== '') lines.push(line);
  }
  return lines;
}

/** Closes a line from the end of a file, which may lack its line end or ask to be continued. */
function closed(raw: string, lineEnd: string): string {
  const last = raw.at(-1);
  const ended = last === '\n' || last === '\r' ? raw : raw + lineEnd;
  const dangling = /\\(\r\n|\r|\n)$/.exec(ended.slice(-3));
  return dangling ? ended + dangling[1] : ended;
}

/** Joins whole lines so that none runs into the next. */
export function joinLines(raws: readonly string[], lineEnd: string): string {
  return raws.map((raw, index) => (index === raws.length - 1 ? raw : closed(raw, lineEnd))).join('');
}

/** A value from a form must stay within its line. */
export function requireOneLine(value: string, what: string): void {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to refuse
  if (/[\x00-\x08\x0a-\x1f\x7f]/.test(value)) {
    throw new EditError(`${what} cannot hold a line break or another control character.`);
  }
}

/** One character of a line's content, and where it stands in the line's bytes: `\#` takes two. */
export interface Place {
  readonly character: string;
  readonly start: number;
  readonly end: number;
}

/** The places of the characters that `scanLines` gives as the line's content. */
export function placesOf(raw: string): Place[] {
  const places: Place[] = [];
  let offset = 0;
  for (const { text, end } of splitPhysicalLines(raw)) {
    const uncontinued = text.endsWith('\\') ? text.slice(0, -1) : text;
    const comment = findComment(uncontinued);
    const code = comment < 0 ? uncontinued : uncontinued.slice(0, comment);
    for (const { 0: written, index } of code.matchAll(/\\#|./gs)) {
      places.push({ character: written.slice(-1), start: offset + index, end: offset + index + written.length });
    }
    offset += text.length + end.length;
  }
  const isFilled = ({ character }: Place): boolean => !isSpace(character.charCodeAt(0));
  return places.slice(Math.max(0, places.findIndex(isFilled)), places.findLastIndex(isFilled) + 1);
}

/** Puts `replacement` where the first of the places is, and drops the others. What lies between them stays. */
export function replacePlaces(raw: string, places: readonly Place[], replacement: string): string {
  let result = '';
  let copied = 0;
  for (const [index, { start, end }] of places.entries()) {
    result += raw.slice(copied, start) + (index === 0 ? replacement : '');
    copied = end;
  }
  return result + raw.slice(copied);
}

/** Where the physical line around an offset starts and ends, and where the next one starts. */
export function physicalLineAt(raw: string, offset: number): { start: number; end: number; next: number } {
  const before = raw.slice(0, offset);
  const start = Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
  const lineEnd = LINE_END.exec(raw.slice(offset));
  const end = lineEnd ? offset + lineEnd.index : raw.length;
  return { start, end, next: end + (lineEnd?.[0].length ?? 0) };
}
