import { Buckets } from './buckets.ts';
import { Sieve } from './sieve.ts';

/** Each character of a URL asks the sieve twice, so it is only as large as need be, to stay in the processor's cache. */
const SIEVE_SIZE_BITS = { few: 11, many: 16 };
const FEW_KEYS = 2 ** SIEVE_SIZE_BITS.few;
const SHORT_GRAM = 3;
const LONG_GRAM = 6;
const SHORT_MASK = 0xffffff;
/** Short grams turn up in many texts by chance, so a long one is preferred even if some items are filed under it. */
const SHORT_GRAM_PENALTY = 4;

function shortGram(text: string, at: number): number {
  return (text.charCodeAt(at) << 16) | (text.charCodeAt(at + 1) << 8) | text.charCodeAt(at + 2);
}

/** Cut to 30 bits, so that the key is a small integer on every platform. A collision only costs a wasted try. */
function joinGrams(first: number, second: number): number {
  return (Math.imul(first, 0x9e3779b1) ^ second) & 0x3fffffff;
}

function longGram(text: string, at: number): number {
  return joinGrams(shortGram(text, at), shortGram(text, at + SHORT_GRAM));
}

interface Filing {
  readonly key: number;
  readonly cost: number;
}

/** Finds the items whose required text may occur in a given text. Each is filed under its rarest few characters. */
export class LiteralIndex<Item extends object> {
  readonly #buckets = new Buckets<number, Item>();
  #sieve: Sieve | undefined;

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
    for (const { key } of best ?? []) this.#file(key, item);
    return best !== undefined;
  }

  collect(lowerText: string, into: Set<Item>): void {
    const sieve = this.#sieve;
    if (!sieve) return;
    // The last three characters, and the three before them.
    let short = 0;
    let earlier = 0;
    for (let at = 0; at < lowerText.length; at++) {
      earlier = ((earlier << 8) | (short >>> 16)) & SHORT_MASK;
      short = ((short << 8) | lowerText.charCodeAt(at)) & SHORT_MASK;
      const long = joinGrams(earlier, short);
      if (sieve.mayHold(short)) this.#buckets.collect(short, into);
      if (sieve.mayHold(long)) this.#buckets.collect(long, into);
    }
  }

  #file(key: number, item: Item): void {
    const isFirstOfMany = this.#buckets.size === FEW_KEYS && this.#buckets.count(key) === 0;
    if (isFirstOfMany) {
      this.#sieve = new Sieve(SIEVE_SIZE_BITS.many);
      for (const known of this.#buckets.keys()) this.#sieve.add(known);
    }
    this.#sieve ??= new Sieve(SIEVE_SIZE_BITS.few);
    this.#sieve.add(key);
    this.#buckets.add(key, item);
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
