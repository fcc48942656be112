import { GramFilter } from './gram-filter.ts';
import type { Alternatives } from './literals.ts';
import type { Needle } from './needle.ts';

/** Puts `text` in place of the bytes from `start` to `end`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Building the gram filter costs about as much as this many searches. */
const JOBS_WORTH_A_FILTER = 48;
/** Where edits lie closer together than this, a new search is cheaper than mending the old one. */
const MIN_BYTES_PER_EDIT = 512;

/** A body on its way through a list of jobs, with what they have found out about it so far. */
export class WorkingText {
  text: string;
  private readonly grams: GramFilter | undefined;
  /** The latest search for leading text. Jobs that start alike tend to follow each other. */
  private latest: { readonly needle: Needle; readonly positions: readonly number[] } | undefined;
  private latestAskedFor: string | undefined;

  constructor(text: string, jobCount: number) {
    this.text = text;
    this.grams = jobCount >= JOBS_WORTH_A_FILTER ? new GramFilter() : undefined;
    this.grams?.add(text, 0, text.length);
  }

  get hasGrams(): boolean {
    return this.grams !== undefined;
  }

  /** True only where it is known, without a search, that some set of literals has no member in the text. */
  lacksAny(required: readonly Alternatives[]): boolean {
    const { grams } = this;
    return grams !== undefined && required.some((literals) => !literals.some((literal) => grams.mayContain(literal)));
  }

  /** The places of a needle, in rising order. */
  positionsOf(needle: Needle): readonly number[] {
    if (this.latest?.needle.key === needle.key) return this.latest.positions;
    const positions: number[] = [];
    needle.collect(this.text, 0, positions);
    this.latest = { needle, positions };
    return positions;
  }

  /** As `positionsOf` where an earlier job starts alike, so that one search serves many. Otherwise undefined. */
  sharedPositionsOf(needle: Needle): readonly number[] | undefined {
    const isShared = needle.key === this.latestAskedFor || needle.key === this.latest?.needle.key;
    this.latestAskedFor = needle.key;
    return isShared ? this.positionsOf(needle) : undefined;
  }

  /** Applies edits that are in rising order and do not overlap. */
  apply(edits: readonly Edit[]): void {
    if (edits.length === 0) return;
    let text = '';
    let copied = 0;
    const newStarts: number[] = [];
    for (const edit of edits) {
      text += this.text.slice(copied, edit.start);
      newStarts.push(text.length);
      text += edit.text;
      copied = edit.end;
    }
    this.text = text + this.text.slice(copied);
    for (const [index, start] of this.grams ? newStarts.entries() : []) {
      this.grams?.add(this.text, start, start + (edits[index]?.text.length ?? 0));
    }
    if (this.latest && edits.length * MIN_BYTES_PER_EDIT <= this.text.length) {
      const { needle, positions } = this.latest;
      this.latest = { needle, positions: this.mended(needle, positions, edits) };
    } else {
      this.latest = undefined;
    }
  }

  /** Moves the places that no edit touched, and searches the new text only around the edits. */
  private mended(needle: Needle, former: readonly number[], edits: readonly Edit[]): number[] {
    const reach = needle.width - 1;
    const positions: number[] = [];
    let next = 0;
    let shift = 0;
    let searchedTo = 0;
    for (const { start, end, text } of edits) {
      for (let position = former[next]; position !== undefined && position < end; position = former[++next]) {
        if (position + reach < start) positions.push(position + shift);
      }
      const from = Math.max(searchedTo, start + shift - reach);
      searchedTo = start + shift + text.length;
      needle.collect(this.text.slice(from, searchedTo + reach), from, positions);
      shift = searchedTo - end;
    }
    for (const position of former.slice(next)) positions.push(position + shift);
    return positions;
  }
}
