import type { ActiveRule, PageRules } from '../lists/page/page-rules.ts';

const WORD = /[a-z_][\w-]{2,}/gi;
/** Pseudo-classes and escapes are the selector's words, not the page's. */
const NOT_IN_PAGE = /:[\w-]+|\\./g;
/** More than any word that a selector names. */
const OVERLAP = 200;

/**
 * The lists have many thousands of hiding rules for all sites. Only those whose every word stands in the page's
 * markup or scripts become suspects of their own.
 */
export class GenericHiding {
  readonly pages: PageRules;
  readonly #words: ReadonlyMap<ActiveRule, readonly string[]>;
  readonly #unseen: Set<string>;

  constructor(pages: PageRules) {
    const wordsOf = ({ text }: ActiveRule): string[] => text.replace(NOT_IN_PAGE, ' ').match(WORD) ?? [];
    this.pages = pages;
    this.#words = new Map(pages.genericRules().map((rule) => [rule, wordsOf(rule)]));
    this.#unseen = new Set([...this.#words.values()].flat());
  }

  get rules(): ActiveRule[] {
    return [...this.#words.keys()];
  }

  /** Is given the pieces of one body. */
  reader(): (piece: Buffer) => void {
    let tail = '';
    return (piece) => {
      const text = tail + piece.toString('latin1');
      for (const [word] of text.matchAll(WORD)) this.#unseen.delete(word);
      tail = text.slice(-OVERLAP);
    };
  }

  isLikely(rule: ActiveRule): boolean {
    return this.#words.get(rule)?.every((word) => !this.#unseen.has(word)) === true;
  }
}
