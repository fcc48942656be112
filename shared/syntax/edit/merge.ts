import { diffArrays } from 'diff';
import { commonEnds } from '../../text/common-ends.ts';
import { lineEndOf, scanLines } from '../lines.ts';
import { joinLines } from './raw-lines.ts';

/** The lines `from` up to `to` of the earlier text give way to `lines`. */
interface Hunk {
  readonly from: number;
  readonly to: number;
  readonly lines: readonly string[];
}

/** Beyond this many changed lines, a fine comparison takes seconds; the whole stretch then counts as changed. */
const MAX_EDIT_LENGTH = 2000;

function findHunks(before: readonly string[], after: readonly string[]): Hunk[] {
  const { head, tail } = commonEnds(before, after);
  const lines = after.slice(head, after.length - tail);
  const changes = diffArrays(before.slice(head, before.length - tail), lines, { maxEditLength: MAX_EDIT_LENGTH });
  if (!changes) return [{ from: head, to: before.length - tail, lines }];
  const hunks: Hunk[] = [];
  let at = head;
  for (const { added, removed, value } of changes) {
    const from = at;
    if (!added) at += value.length;
    if (!added && !removed) continue;
    const open = hunks.at(-1)?.to === from ? hunks.pop() : undefined;
    hunks.push({ from: open?.from ?? from, to: at, lines: [...(open?.lines ?? []), ...(added ? value : [])] });
  }
  return hunks;
}

export interface Merged {
  readonly text: string;
  /** How many stretches both sides changed. Both versions of each are in the text, theirs first. */
  readonly overlaps: number;
}

function isSameHunk(a: Hunk, b: Hunk): boolean {
  return a.from === b.from && a.to === b.to && a.lines.join('') === b.lines.join('');
}

/** At one place, lines that continue the section above go before a new heading, which would otherwise take them. */
function opensSection({ lines }: Hunk): number {
  return Number(lines.some((line) => line.startsWith('{')));
}

/** Applies the changes of two texts to the one that both came from. No line that either side wrote is lost. */
export function mergeTexts(base: string, theirs: string, mine: string): Merged {
  // Continued lines are compared as one, so that a heading is never pieced together from both sides.
  const linesOf = (text: string): string[] => Array.from(scanLines(text), ({ raw }) => raw);
  const baseLines = linesOf(base);
  const theirHunks = findHunks(baseLines, linesOf(theirs));
  const myHunks = findHunks(baseLines, linesOf(mine)).filter((own) => !theirHunks.some((it) => isSameHunk(it, own)));
  const hunks = [...theirHunks, ...myHunks].sort(
    (a, b) => a.from - b.from || Number(a.to > a.from) - Number(b.to > b.from) || opensSection(a) - opensSection(b),
  );
  const pieces: (readonly string[])[] = [];
  let copied = 0;
  let overlaps = 0;
  for (const { from, to, lines } of hunks) {
    if (from < copied) overlaps++;
    pieces.push(baseLines.slice(copied, from), lines);
    copied = Math.max(copied, to);
  }
  pieces.push(baseLines.slice(copied));
  return { text: joinLines(pieces.flat(), lineEndOf(theirs)), overlaps };
}
