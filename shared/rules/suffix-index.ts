import { Buckets } from './buckets.ts';
import { Sieve } from './sieve.ts';

const SIEVE_SIZE_BITS = 18;
const DOT = 0x2e;

/** Names are hashed from their end, so that one pass gives the hash of every suffix. */
function extendHash(hash: number, code: number): number {
  return Math.imul(hash ^ code, 0x01000193);
}

/** Finds the items that are filed under a host name or under one of its parents. */
export class SuffixIndex<Item extends object> {
  readonly #buckets = new Buckets<string, Item>();
  #sieve: Sieve | undefined;

  count(name: string): number {
    return this.#buckets.count(name);
  }

  add(name: string, item: Item): void {
    let hash = 0;
    for (let at = name.length - 1; at >= 0; at--) hash = extendHash(hash, name.charCodeAt(at));
    this.#sieve ??= new Sieve(SIEVE_SIZE_BITS);
    this.#sieve.add(hash);
    this.#buckets.add(name, item);
  }

  collect(host: string, into: Set<Item>): void {
    const sieve = this.#sieve;
    if (!sieve) return;
    let hash = 0;
    for (let at = host.length - 1; at >= 0; at--) {
      hash = extendHash(hash, host.charCodeAt(at));
      const startsLabel = at === 0 || host.charCodeAt(at - 1) === DOT;
      if (startsLabel && sieve.mayHold(hash)) this.#buckets.collect(host.slice(at), into);
    }
  }
}
