import { trimBytes } from '../../text/bytes.ts';
import { isSectionHeading, parseActionsFile } from '../actions-file.ts';
import { lineEndOf, type SourceLine, scanLines } from '../lines.ts';
import { splitPhysicalLines } from './raw-lines.ts';

/** In front of each line of a section that is switched off. To Privoxy such a line is a comment. */
const OFF_MARK = '#off# ';

/** A section, by positions in `Outline.lines`. */
export interface SectionSpan {
  /** Where the comment directly above the heading starts. */
  readonly start: number;
  readonly heading: number;
  /** After its last pattern and the comments directly below that. */
  readonly end: number;
  readonly isOff: boolean;
}

/** An actions file as the editor sees it. Each edit takes one and gives the new text. */
export interface Outline {
  readonly text: string;
  readonly lines: readonly SourceLine[];
  readonly sections: readonly SectionSpan[];
  /** The positions of the `{{alias}}` headings, and of the lines that define an alias. */
  readonly aliasHeadings: readonly number[];
  readonly aliases: readonly number[];
  readonly lineEnd: string;
}

export function markOff(raw: string): string {
  return splitPhysicalLines(raw)
    .map(({ text, end }) => OFF_MARK + text + end)
    .join('');
}

/** Text editors drop the space after the mark on an otherwise empty line. */
function isMarked(raw: string): boolean {
  return raw.startsWith(OFF_MARK.trimEnd());
}

export function unmark(raw: string): string {
  return splitPhysicalLines(raw)
    .map(({ text, end }) => text.replace(/^#off# ?/, '') + end)
    .join('');
}

/** The line as it would read if its section were switched on. */
export function asSwitchedOn(line: SourceLine): SourceLine {
  if (!isMarked(line.raw)) return line;
  const raw = unmark(line.raw);
  const [unmarked] = scanLines(raw);
  return { number: line.number, raw, content: unmarked?.content ?? '' };
}

export function isBlank(line: SourceLine | undefined): boolean {
  return line?.content === '' && trimBytes(line.raw) === '';
}

function isComment(line: SourceLine | undefined): boolean {
  return line?.content === '' && !isBlank(line) && !isMarked(line.raw);
}

interface Core {
  readonly heading: number;
  last: number;
  readonly isOff: boolean;
}

/** Marked lines above a pattern that is in force stay comments: switching them on would take that pattern along. */
function findOffSections(lines: readonly SourceLine[], from: number, to: number): Core[] {
  const cores: Core[] = [];
  for (let at = from; at < to; at++) {
    const line = lines[at];
    if (!line || !isMarked(line.raw)) continue;
    const current = cores.at(-1);
    if (isSectionHeading(asSwitchedOn(line).content)) cores.push({ heading: at, last: at, isOff: true });
    else if (current) current.last = at;
  }
  return cores;
}

function withComments(lines: readonly SourceLine[], { heading, last, isOff }: Core): SectionSpan {
  let start = heading;
  while (isComment(lines[start - 1])) start--;
  let end = last + 1;
  while (isComment(lines[end])) end++;
  const leadsToHeading = end < lines.length && !isBlank(lines[end]);
  return { start, heading, end: leadsToHeading ? last + 1 : end, isOff };
}

export function outlineOf(text: string): Outline {
  const { preamble, blocks } = parseActionsFile(text);
  const lines = [...preamble];
  const cores = findOffSections(lines, lines.findLastIndex(({ content }) => content !== '') + 1, lines.length);
  const aliasHeadings: number[] = [];
  const aliases: number[] = [];
  for (const { kind, heading, body } of blocks) {
    const position = lines.push(heading) - 1;
    let last = position;
    for (const line of body) {
      lines.push(line);
      if (line.content === '') continue;
      last = lines.length - 1;
      if (kind === 'alias') aliases.push(last);
    }
    if (kind === 'alias') aliasHeadings.push(position);
    if (kind === 'section') cores.push({ heading: position, last, isOff: false });
    cores.push(...findOffSections(lines, last + 1, lines.length));
  }
  const sections = cores.map((core) => withComments(lines, core));
  return { text, lines, sections, aliasHeadings, aliases, lineEnd: lineEndOf(text) };
}

/** The position of the line that holds a line number of the file. */
export function positionOfLine({ lines }: Outline, number: number): number {
  return lines.findLastIndex((line) => line.number <= number);
}
