import type { Chain } from '../../../shared/page/procedure.ts';
import { matches, type SelectorList } from './css-match.ts';
import { planHtmlRules } from './html-rule.ts';
import { PageReading, TooMuchWork } from './reading.ts';
import { compileSearch, type MatchGuard } from './search.ts';
import { TagReader } from './tags.ts';
import type { HtmlElement } from './tree.ts';
import { TreeBuilder, type TreeListener } from './tree-builder.ts';

export interface HtmlFilter {
  readonly chain: Chain;
  readonly guard: MatchGuard;
}

interface Watch {
  readonly held: SelectorList;
  readonly search: (held: HtmlElement) => readonly HtmlElement[];
  /** The outermost open element that `held` matches. */
  holding?: HtmlElement;
}

type Range = Pick<HtmlElement, 'start' | 'end'>;

/** For all regular expressions on one page, each of which may stay just under its own limit. */
const MAX_MATCHING_MILLISECONDS = 400;

/** Takes the elements that HTML filters find out of a page as it passes, and leaves every other byte as it is. */
export class ElementRemover implements TreeListener {
  readonly #reading: PageReading;
  readonly #watches: readonly Watch[];
  readonly #maxHeld: number;
  readonly #tree = new TreeBuilder(this);
  readonly #tags = new TagReader(this.#tree);
  #waiting: Buffer[] = [];
  #cuts: Range[] = [];
  #received = 0;
  #released = 0;
  #matchingMilliseconds = 0;
  #hasGivenUp = false;

  /** An element of more than `maxHeld` bytes passes as it is. */
  constructor(filters: readonly HtmlFilter[], charset: string, maxHeld: number) {
    this.#reading = new PageReading(charset);
    this.#maxHeld = maxHeld;
    this.#watches = filters.flatMap(({ chain, guard }) =>
      planHtmlRules(chain).map((rule) => ({
        held: rule.held,
        search: compileSearch(rule, this.#reading, (match) => this.#timed(guard, match)),
      })),
    );
  }

  get isHolding(): boolean {
    return this.#watches.some(({ holding }) => holding !== undefined);
  }

  write(piece: Buffer, isLast: boolean): Buffer {
    this.#waiting.push(piece);
    this.#received += piece.length;
    if (!this.#hasGivenUp) this.#read(piece, isLast);
    if (isLast || this.#hasGivenUp) return this.#release(this.#received);
    this.#dropOversized(this.#tags.told);
    const starts = this.#watches.flatMap(({ holding }) => holding?.start ?? []);
    return this.#release(Math.min(this.#tags.told, ...starts));
  }

  opened(element: HtmlElement): void {
    this.#dropOversized(element.start);
    for (const watch of this.#watches)
      if (!watch.holding && matches(element, watch.held, this.#reading)) watch.holding = element;
  }

  closed(element: HtmlElement): void {
    this.#dropOversized(element.end);
    for (const watch of this.#watches) {
      if (watch.holding !== element) continue;
      watch.holding = undefined;
      for (const { start, end } of watch.search(element)) this.#cuts.push({ start, end });
    }
    if (this.isHolding) return;
    element.children.length = 0;
    element.content.length = 0;
  }

  #read(piece: Buffer, isLast: boolean): void {
    try {
      this.#tags.write(piece.toString('latin1'), isLast);
      if (isLast) this.#tree.finish(this.#received);
      // One token without an end would be kept whole.
      this.#hasGivenUp = this.#received - this.#tags.told > this.#maxHeld;
    } catch (error) {
      if (!(error instanceof TooMuchWork)) throw error;
      this.#hasGivenUp = true;
    }
  }

  #timed(guard: MatchGuard, match: () => boolean): boolean | undefined {
    if (this.#matchingMilliseconds > MAX_MATCHING_MILLISECONDS) return undefined;
    const start = performance.now();
    const result = guard(match);
    this.#matchingMilliseconds += performance.now() - start;
    return result;
  }

  #dropOversized(offset: number): void {
    for (const watch of this.#watches)
      if (watch.holding && offset - watch.holding.start > this.#maxHeld) watch.holding = undefined;
  }

  /** The waiting bytes before an offset, less the cuts. */
  #release(offset: number): Buffer {
    const base = this.#released;
    if (offset <= base) return Buffer.alloc(0);
    const bytes = Buffer.concat(this.#waiting);
    const kept: Buffer[] = [];
    let from = base;
    for (const { start, end } of this.#cuts.sort((one, other) => one.start - other.start)) {
      if (start >= offset) break;
      if (start > from) kept.push(bytes.subarray(from - base, start - base));
      from = Math.max(from, end);
    }
    kept.push(bytes.subarray(from - base, offset - base));
    this.#cuts = this.#cuts.filter(({ end }) => end > offset);
    this.#waiting = [bytes.subarray(offset - base)];
    this.#released = offset;
    return Buffer.concat(kept);
  }
}
