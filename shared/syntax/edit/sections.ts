import type { ActionToken } from '../action-list.ts';
import { isBlank, markOff, type Outline, type SectionSpan, unmark } from './outline.ts';
import { printPattern } from './patterns.ts';
import { requireOneLine } from './raw-lines.ts';
import { lineEndNear, rawsOf, splice } from './splice.ts';
import { printSafely, rewriteTokens } from './tokens.ts';

interface NewSection {
  readonly tokens: readonly ActionToken[];
  readonly patterns: readonly string[];
  /** Becomes a comment above the heading. */
  readonly note?: string;
}

const MAX_HEADING_LENGTH = 100;

function printHeading(tokens: readonly ActionToken[], lineEnd: string): string {
  const words = ['{', ...tokens.map(printSafely), '}'];
  const oneLine = words.join(' ');
  return oneLine.length > MAX_HEADING_LENGTH ? words.join(` \\${lineEnd}`) : oneLine;
}

function insertApart(outline: Outline, at: number, raws: readonly string[]): string {
  const { lines } = outline;
  const blank = lineEndNear(outline, at - 1);
  const above = at === 0 || isBlank(lines[at - 1]) ? [] : [blank];
  const below = at === lines.length || isBlank(lines[at]) ? [] : [blank];
  return splice(outline, at, at, [...above, ...raws, ...below]);
}

/** Adds a section below another, or at the end of the file, where it has the last word. */
export function addSection(outline: Outline, { tokens, patterns, note }: NewSection, below?: SectionSpan): string {
  const at = below?.end ?? outline.lines.length;
  const lineEnd = lineEndNear(outline, at - 1);
  requireOneLine(note ?? '', 'A note');
  // A final backslash would continue the comment into the heading.
  const comment = note ? [`# ${note.replace(/\\$/, '\\ ')}`] : [];
  const texts = [...comment, printHeading(tokens, lineEnd), ...patterns.map(printPattern)];
  return insertApart(outline, at, [texts.join(lineEnd) + lineEnd]);
}

export function duplicateSection(outline: Outline, { start, end }: SectionSpan): string {
  return insertApart(outline, end, rawsOf(outline, start, end));
}

/** A comment at the very top is about the file, so it stays where it is. */
function ownStart({ start, heading }: SectionSpan): number {
  return start === 0 ? heading : start;
}

/** The comment above it goes too, and one of the blank lines around it. */
export function removeSection(outline: Outline, section: SectionSpan): string {
  const { lines } = outline;
  const start = ownStart(section);
  const leavesTwoGaps = isBlank(lines[start - 1]) && (section.end === lines.length || isBlank(lines[section.end]));
  return splice(outline, leavesTwoGaps ? start - 1 : start, section.end, []);
}

/** Moves a section past `target`: above one that is above it, below one that is below it. */
export function moveSection(outline: Outline, section: SectionSpan, target: SectionSpan): string {
  const start = ownStart(section);
  const { end } = section;
  const own = rawsOf(outline, start, end);
  if (target.heading > section.heading) {
    let gapEnd = end;
    while (isBlank(outline.lines[gapEnd])) gapEnd++;
    const passed = rawsOf(outline, gapEnd, target.end);
    return splice(outline, start, target.end, [...passed, ...rawsOf(outline, end, gapEnd), ...own]);
  }
  if (target.heading === section.heading) return outline.text;
  let gapStart = start;
  while (isBlank(outline.lines[gapStart - 1])) gapStart--;
  const passed = rawsOf(outline, ownStart(target), gapStart);
  return splice(outline, ownStart(target), end, [...own, ...rawsOf(outline, gapStart, start), ...passed]);
}

/** Turns the section's lines into comments, or back into the very bytes that they were. */
export function toggleSection(outline: Outline, { heading, end, isOff }: SectionSpan): string {
  return splice(outline, heading, end, rawsOf(outline, heading, end).map(isOff ? unmark : markOff));
}

export function setSectionActions(
  outline: Outline,
  { heading, isOff }: SectionSpan,
  tokens: readonly ActionToken[],
): string {
  const raw = outline.lines[heading]?.raw ?? '';
  const rewritten = isOff ? markOff(rewriteTokens(unmark(raw), tokens)) : rewriteTokens(raw, tokens);
  return splice(outline, heading, heading + 1, [rewritten]);
}
