import { Buckets } from './buckets.ts';

const SHORT_GRAM = 3;
const LONG_GRAM = 6;
/** Short grams turn up in many texts by chance, so a long one is preferred even if some items are filed under it. */
const SHORT_GRAM_PENALTY = 4;

function shortGram(text: string, at: number): number {
  return (text.charCodeAt(at) << 16) | (text.charCodeAt(at + 1) << 8) | text.charCodeAt(at + 2);
}

/** Cut to 30 bits, so that the key is a small integer on every platform. A collision only costs a wasted try. */
function longGram(text: string, at: number): number {
  return (Math.imul(shortGram(text, at), 0x9e3779b1) ^ shortGram(text, at + SHORT_GRAM)) & 0x3fffffff;
}

interface Filing {
  readonly key: number;
  readonly cost: number;
}

/** Finds the items whose required text may occur in a given text. Each is filed under its rarest few characters. */
export class LiteralIndex<Item extends object> {
  readonly #buckets = new Buckets<number, Item>();

  /**
   * `required` lists sets of lower-case alternatives, of which every match contains one each.
   * Gives false, and adds nothing, where no set is long enough to be indexed.
   */
  add(required: readonly (readonly string[])[], item: Item): boolean {
    let best: Filing[] | undefined;
    let bestCost = Number.POSITIVE_INFINITY;
    for (const alternatives of required) {
      if (alternatives.some((literal) => literal.length < SHORT_GRAM)) continue;
      const filings = alternatives.map((literal) => this.#rarestGram(literal));
      const cost = filings.reduce((sum, filing) => sum + filing.cost, 0);
      if (cost < bestCost) {
        best = filings;
        bestCost = cost;
      }
    }
    for (const { key } of best ?? []) this.#buckets.add(key, item);
    return best !== undefined;
  }

  collect(lowerText: string, into: Set<Item>): void {
    if (this.#buckets.isEmpty) return;
    for (let at = 0; at + SHORT_GRAM <= lowerText.length; at++) {
      this.#buckets.collect(shortGram(lowerText, at), into);
      if (at + LONG_GRAM <= lowerText.length) this.#buckets.collect(longGram(lowerText, at), into);
    }
  }

  #rarestGram(literal: string): Filing {
    const isLong = literal.length >= LONG_GRAM;
    const gram = isLong ? longGram : shortGram;
    let rarest = { key: 0, cost: Number.POSITIVE_INFINITY };
    for (let at = literal.length - (isLong ? LONG_GRAM : SHORT_GRAM); at >= 0 && rarest.cost > 1; at--) {
      const key = gram(literal, at);
      const cost = this.#buckets.count(key) + (isLong ? 1 : SHORT_GRAM_PENALTY);
      if (cost < rarest.cost) rarest = { key, cost };
    }
    return rarest;
  }
}
