import { chooseKeys } from './choose-keys.ts';
import { hostsExceptedBy } from './excepted-hosts.ts';
import { bucketOf, ENTRY, HEAD } from './index-layout.ts';
import type { StoredRule } from './rule.ts';

interface Entry {
  readonly key: number;
  readonly types: number;
  readonly rule: number;
}

function toWords(entries: Entry[]): Uint32Array {
  const buckets = 2 ** Math.ceil(Math.log2(entries.length + 1));
  entries.sort((a, b) => bucketOf(a.key, buckets) - bucketOf(b.key, buckets));
  let at = HEAD.size + buckets + 1;
  const words = new Uint32Array(at + entries.length * ENTRY.size);
  words[HEAD.buckets] = buckets;
  words[HEAD.textStart] = words.byteLength;
  let nextBucket = 0;
  for (const { key, types, rule } of entries) {
    while (nextBucket <= bucketOf(key, buckets)) words[HEAD.size + nextBucket++] = at;
    words[at + ENTRY.key] = key;
    words[at + ENTRY.types] = types;
    words[at + ENTRY.rule] = rule;
    at += ENTRY.size;
  }
  return words.fill(at, HEAD.size + nextBucket, HEAD.size + buckets + 1);
}

/** The bytes that a RuleIndex is made from. */
export function writeIndex(rules: readonly StoredRule[]): Uint8Array<ArrayBuffer> {
  const excepted = JSON.stringify([...new Set(rules.flatMap(hostsExceptedBy))]);
  const keys = chooseKeys(rules);
  const lines = [excepted];
  const entries: Entry[] = [];
  let position = Buffer.byteLength(excepted) + 1;
  for (const [index, rule] of rules.entries()) {
    for (const key of keys[index] ?? []) entries.push({ key, types: rule.types, rule: position });
    const line = JSON.stringify(rule);
    lines.push(line);
    position += Buffer.byteLength(line) + 1;
  }
  const words = toWords(entries);
  const bytes = new Uint8Array(words.byteLength + position);
  bytes.set(new Uint8Array(words.buffer));
  new TextEncoder().encodeInto(`${lines.join('\n')}\n`, bytes.subarray(words.byteLength));
  return bytes;
}
