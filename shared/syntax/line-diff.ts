import { diffArrays } from 'diff';
import type { Diff } from '../api/history.ts';
import { bytesToText } from '../text/bytes.ts';
import { LINE_END } from './lines.ts';

const CONTEXT_LINES = 3;
const MAX_SHOWN_LINES = 2000;
const MAX_LINE_LENGTH = 2000;
/** The search for the shortest diff takes the square of this. */
const MAX_EDITS = 1500;

function linesOf(text: string): string[] {
  const lines = text.split(LINE_END);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** In linear time, and the shortest diff too unless lines were moved or repeat. */
function markRoughly(before: readonly string[], after: readonly string[]): string[] {
  const lastPlace = new Map(after.map((line, place) => [line, place]));
  const known = new Set(before);
  const marked: string[] = [];
  let next = 0;
  const addWhile = (isAdded: (line: string) => boolean): void => {
    for (let line = after[next]; line !== undefined && isAdded(line); line = after[++next]) marked.push(`+${line}`);
  };
  for (const line of before) {
    if ((lastPlace.get(line) ?? -1) >= next) addWhile((added) => !known.has(added));
    const isKept = after[next] === line;
    marked.push(`${isKept ? ' ' : '-'}${line}`);
    if (isKept) next++;
  }
  addWhile(() => true);
  return marked;
}

/** Every line of both sides, with "+", "-" or a space in front. */
function markLines(before: string[], after: string[]): string[] {
  const changes = diffArrays(before, after, { maxEditLength: MAX_EDITS });
  if (!changes) return markRoughly(before, after);
  return changes.flatMap(({ value, added, removed }) => {
    const sign = added ? '+' : '-';
    return value.map((line) => (added || removed ? sign : ' ') + line);
  });
}

/** The changed lines with a few around them, as text for people. Line ends do not count as changes. */
export function diffLines(before: string, after: string): Diff {
  const marked = markLines(linesOf(before), linesOf(after));
  const isShown = new Uint8Array(marked.length);
  for (const [at, line] of marked.entries()) {
    if (line[0] !== ' ') isShown.fill(1, Math.max(0, at - CONTEXT_LINES), at + CONTEXT_LINES + 1);
  }
  const diff: Diff = { hunks: [], added: 0, removed: 0, omitted: 0 };
  let room = MAX_SHOWN_LINES;
  for (const [at, line] of marked.entries()) {
    if (!isShown[at]) continue;
    if (room-- > 0) {
      const start = { oldStart: at + 1 - diff.added, newStart: at + 1 - diff.removed };
      if (!isShown[at - 1]) diff.hunks.push({ ...start, lines: [] });
      diff.hunks.at(-1)?.lines.push(bytesToText(line).slice(0, MAX_LINE_LENGTH));
    } else {
      diff.omitted++;
    }
    if (line[0] === '+') diff.added++;
    if (line[0] === '-') diff.removed++;
  }
  return diff;
}
