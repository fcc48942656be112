// Edits to single lines of the main configuration. Every other byte stays as it is.

import { splitFirstWord, splitWords } from '../../../text/bytes.ts';
import { lineEndOf, type SourceLine, scanLines } from '../../lines.ts';
import { EditError, joinLines, type Place, placesOf, replacePlaces, requireOneLine } from '../raw-lines.ts';

export interface ConfigLine extends SourceLine {
  /** The directive, in lower case. */
  readonly name: string;
  /** What follows it. */
  readonly words: readonly string[];
}

/** All lines but blank ones and comments. */
export function directiveLines(text: string): ConfigLine[] {
  return [...scanLines(text)]
    .filter(({ content }) => content !== '')
    .map((line) => {
      const [name, value] = splitFirstWord(line.content);
      return { ...line, name: name.toLowerCase(), words: splitWords(value) };
    });
}

export function linesNamed(text: string, names: readonly string[]): ConfigLine[] {
  return directiveLines(text).filter(({ name }) => names.includes(name));
}

/** A value from a form must stay one word of its line. */
export function requireOneWord(value: string, what: string): void {
  requireOneLine(value, what);
  if (/[ \t]/.test(value)) throw new EditError(`${what} cannot hold a space.`);
}

function spell(word: string): string {
  requireOneWord(word, 'A value');
  if (word === '') throw new EditError('A value is missing.');
  return word.replaceAll('#', '\\#');
}

function spellLine(words: readonly string[]): string {
  if (words.at(-1)?.endsWith('\\')) throw new EditError('A line cannot end in a backslash.');
  return words.map(spell).join(' ');
}

/** Gives each numbered line its new bytes. An empty text removes it. */
export function replaceLines(text: string, replacements: ReadonlyMap<number, string>): string {
  const raws = Array.from(scanLines(text), ({ number, raw }) => replacements.get(number) ?? raw);
  return joinLines(
    raws.filter((raw) => raw !== ''),
    lineEndOf(text),
  );
}

export function removeLines(text: string, lines: readonly SourceLine[]): string {
  return replaceLines(text, new Map(lines.map(({ number }) => [number, ''])));
}

/** Beside a line or, where there is none, at the end of the file. */
export type Position = { readonly before: SourceLine | undefined } | { readonly after: SourceLine | undefined };

/** Each new line is given as its words, the directive first. */
export function insertLines(text: string, position: Position, lines: readonly (readonly string[])[]): string {
  if (lines.length === 0) return text;
  const lineEnd = lineEndOf(text);
  const added = lines.map((words) => spellLine(words) + lineEnd).join('');
  const anchor = 'before' in position ? position.before : position.after;
  if (!anchor) return text === '' ? added : joinLines([text, added], lineEnd);
  const pieces = 'before' in position ? [added, anchor.raw] : [anchor.raw, added];
  return replaceLines(text, new Map([[anchor.number, joinLines(pieces, lineEnd)]]));
}

function placesByWord(raw: string): Place[][] {
  const words: Place[][] = [[]];
  for (const place of placesOf(raw)) {
    if (place.character === ' ' || place.character === '\t') words.push([]);
    else words.at(-1)?.push(place);
  }
  return words.filter((word) => word.length > 0);
}

/** Keeps the line's comment and, where it has as many words as before, its spacing. */
export function rewriteLine(text: string, line: ConfigLine, words: readonly string[]): string {
  const whole = spellLine(words);
  const before = [line.name, ...line.words];
  let { raw } = line;
  if (before.length === words.length) {
    for (const [index, word] of words.entries()) {
      if (word !== before[index]) raw = replacePlaces(raw, placesByWord(raw)[index] ?? [], spell(word));
    }
  } else {
    raw = replacePlaces(raw, placesOf(raw), whole);
  }
  return replaceLines(text, new Map([[line.number, raw]]));
}

/** For a directive of which the last line counts. */
export function setDirective(text: string, name: string, value: string): string {
  const last = linesNamed(text, [name]).at(-1);
  return last ? rewriteLine(text, last, [name, value]) : insertLines(text, { after: undefined }, [[name, value]]);
}
