import type { SkippedGroup, SkippedLine } from '../../../shared/api/lists.ts';
import type { SkipReason } from '../unusable-rule.ts';

const MAX_REASONS = 60;
const MAX_LINES_PER_REASON = 100;
const MAX_SHOWN_LENGTH = 200;
const FURTHER_REASONS = 'of further reasons, too many to name';

function presentable(text: string): string {
  const start = text.slice(0, MAX_SHOWN_LENGTH).replace(/(?!\t)\p{Cc}/gu, '\ufffd');
  return text.length > MAX_SHOWN_LENGTH ? `${start}…` : start;
}

/** Counts all the lines of a list that are not applied, and keeps the first few for each reason. */
export class SkippedLines {
  count = 0;
  readonly #groups = new Map<string, SkippedGroup>();

  add(cause: SkipReason, line: SkippedLine): void {
    this.count++;
    const shown = presentable(cause);
    const reason = this.#groups.has(shown) || this.#groups.size < MAX_REASONS ? shown : FURTHER_REASONS;
    const group = this.#groups.get(reason) ?? { reason, count: 0, lines: [] };
    this.#groups.set(reason, group);
    if (++group.count <= MAX_LINES_PER_REASON) group.lines.push({ ...line, text: presentable(line.text) });
  }

  /** The most common reason first. */
  get groups(): SkippedGroup[] {
    return [...this.#groups.values()].sort((a, b) => b.count - a.count);
  }
}
