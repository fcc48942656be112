import { trimBytes } from '../../text/bytes.ts';
import type { Outline, SectionSpan } from './outline.ts';
import { EditError, placesOf, replacePlaces, requireOneLine } from './raw-lines.ts';
import { lineEndNear, splice } from './splice.ts';

/** The pattern as it goes into a file. Throws EditError where it would be read back as anything else. */
export function printPattern(pattern: string): string {
  requireOneLine(pattern, 'A pattern');
  const text = trimBytes(pattern);
  if (text === '') throw new EditError('A pattern cannot be empty.');
  if (text.startsWith('{')) throw new EditError('A pattern cannot start with "{", which begins a section.');
  if (text.endsWith('\\')) throw new EditError('A pattern cannot end with "\\", which joins it to the next line.');
  return text.replaceAll('#', '\\#');
}

/** Adds patterns below the section's last one, indented like it. */
export function addPatterns(outline: Outline, section: SectionSpan, patterns: readonly string[]): string {
  if (section.isOff) throw new EditError('Switch the section on to add patterns to it.');
  let last = section.end - 1;
  while (outline.lines[last]?.content === '') last--;
  const indent = /^[ \t]*/.exec(outline.lines[last]?.raw ?? '')?.[0] ?? '';
  const lineEnd = lineEndNear(outline, last);
  const raws = patterns.map((pattern) => indent + printPattern(pattern) + lineEnd);
  return splice(outline, last + 1, last + 1, raws);
}

/** The line keeps its indentation and its comment. */
export function setPattern(outline: Outline, position: number, pattern: string): string {
  const raw = outline.lines[position]?.raw ?? '';
  return splice(outline, position, position + 1, [replacePlaces(raw, placesOf(raw), printPattern(pattern))]);
}

export function removePattern(outline: Outline, position: number): string {
  return splice(outline, position, position + 1, []);
}
