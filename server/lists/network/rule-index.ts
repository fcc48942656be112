import { RecentMap } from '../../../shared/recent-map.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { asBuffer } from '../../base/as-buffer.ts';
import { ExceptedHosts } from './excepted-hosts.ts';
import { bucketOf, ENTRY, HEAD } from './index-layout.ts';
import { ANY_REQUEST, keysOfWords } from './keys.ts';
import type { ListedRequest } from './listed-request.ts';
import { LoadedRule } from './loaded-rule.ts';
import type { StoredRule } from './rule.ts';

const MAX_LOADED_RULES = 8000;
const LINE_FEED = 0x0a;

/** Finds the rules that match a request, without looking at the many that cannot. */
export class RuleIndex {
  readonly #words: Uint32Array;
  readonly #text: Buffer;
  readonly #buckets: number;
  readonly #names: readonly string[];
  readonly #guard: RegexGuard;
  readonly #loaded = new RecentMap<number, LoadedRule>(MAX_LOADED_RULES);
  #exceptedHosts: ExceptedHosts | undefined;
  #searches = 0;

  /** `stored` comes from `writeIndex`, or is empty; `names` are those of the lists, by their position. */
  constructor(stored: Uint8Array, names: readonly string[], guard: RegexGuard) {
    const bytes = stored.byteOffset % Uint32Array.BYTES_PER_ELEMENT === 0 ? stored : new Uint8Array(stored);
    this.#words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2);
    this.#text = asBuffer(bytes).subarray(this.#words[HEAD.textStart]);
    this.#buckets = this.#words[HEAD.buckets] ?? 0;
    this.#names = names;
    this.#guard = guard;
  }

  /** The rules of all kinds that match the request as any of its possible types. */
  find(request: ListedRequest): LoadedRule[] {
    const found: LoadedRule[] = [];
    this.#searches++;
    for (const key of keysOfWords(request.lowerUrl)) this.#search(key, request, found);
    for (const key of request.page.keysAsPage) this.#search(key, request, found);
    for (const key of request.host.keysAsTarget) this.#search(key, request, found);
    this.#search(ANY_REQUEST, request, found);
    return found;
  }

  hasExceptionForHost(request: ListedRequest): boolean {
    this.#exceptedHosts ??= new ExceptedHosts(JSON.parse(this.#lineAt(0)));
    return this.#exceptedHosts.covers(request);
  }

  #search(key: number, request: ListedRequest, found: LoadedRule[]): void {
    const words = this.#words;
    const bucket = HEAD.size + bucketOf(key, this.#buckets);
    const end = words[bucket + 1] ?? 0;
    for (let at = words[bucket] ?? 0; at < end; at += ENTRY.size) {
      if (words[at + ENTRY.key] !== key || ((words[at + ENTRY.types] ?? 0) & request.types) === 0) continue;
      const rule = this.#ruleAt(words[at + ENTRY.rule] ?? 0);
      if (rule.lastSearch === this.#searches) continue;
      rule.lastSearch = this.#searches;
      if (rule.matches(request)) found.push(rule);
    }
  }

  #ruleAt(position: number): LoadedRule {
    const known = this.#loaded.get(position);
    if (known) return known;
    const stored: StoredRule = JSON.parse(this.#lineAt(position));
    const rule = new LoadedRule(stored, this.#names[stored.list] ?? '', this.#guard);
    this.#loaded.set(position, rule);
    return rule;
  }

  #lineAt(position: number): string {
    return this.#text.toString('utf8', position, this.#text.indexOf(LINE_FEED, position));
  }
}
