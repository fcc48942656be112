/** A map from a key to the items filed under it. Most keys have one item, which is then stored without an array. */
export class Buckets<Key, Item extends object> {
  readonly #buckets = new Map<Key, Item | Item[]>();

  get size(): number {
    return this.#buckets.size;
  }

  keys(): Iterable<Key> {
    return this.#buckets.keys();
  }

  count(key: Key): number {
    const bucket = this.#buckets.get(key);
    if (bucket === undefined) return 0;
    return Array.isArray(bucket) ? bucket.length : 1;
  }

  add(key: Key, item: Item): void {
    const bucket = this.#buckets.get(key);
    if (bucket === undefined) this.#buckets.set(key, item);
    else if (Array.isArray(bucket)) bucket.push(item);
    else this.#buckets.set(key, [bucket, item]);
  }

  collect(key: Key, into: Set<Item>): void {
    const bucket = this.#buckets.get(key);
    if (bucket === undefined) return;
    if (!Array.isArray(bucket)) into.add(bucket);
    else for (const item of bucket) into.add(item);
  }
}
