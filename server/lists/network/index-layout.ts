// The stored form of the rules. It is used as it is read from disk, and a rule is parsed only when a request comes near it.
//
//   32-bit words:  the head; for each bucket, where its entries start; the entries
//   lines of JSON: the excepted hosts; then one rule a line

export const HEAD = { buckets: 0, textStart: 1, size: 2 } as const;
/** `rule` is the position of the rule's line in the text. */
export const ENTRY = { key: 0, types: 1, rule: 2, size: 3 } as const;

export function bucketOf(key: number, buckets: number): number {
  return (key ^ (key >>> 15)) & (buckets - 1);
}
