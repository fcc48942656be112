import { serialize } from 'node:v8';
import { hidingCss } from '../../../shared/page/hiding-css.ts';
import type { RulePlace } from '../compile/rule-place.ts';
import { orSkipped, type SkipReason } from '../unusable-rule.ts';
import { type CompiledRules, type Mention, type StoredRule, WHOLE_KINDS } from './compiled-rules.ts';
import { ALL_HEADERS, ALL_SCRIPTLETS, type ReadRule, readRule } from './read-rule.ts';
import { EVERY_SITE, type Site, type SitePattern } from './sites.ts';
import { packTexts } from './text-table.ts';

/** Gathers the rules that act in a page. */
export class PageRuleCollector {
  readonly #identities = new Map<string, number>([
    [ALL_SCRIPTLETS, WHOLE_KINDS.scriptlet],
    [ALL_HEADERS, WHOLE_KINDS.header],
  ]);
  readonly #rules: string[] = [];
  readonly #mentions = new Map<string, Mention[]>();
  readonly #patterns = new Map<string, [SitePattern, Mention[]]>();
  /** By identity. */
  readonly #generic = new Map<number, { readonly rule: StoredRule; readonly selector: string }>();
  readonly #lifted = new Set<number>();
  readonly #liftedEverywhere = new Set<number>();

  add(text: string, place: RulePlace): SkipReason | undefined {
    const read = orSkipped(() => readRule(text, place.isTrusted));
    if ('skipped' in read) return read.skipped;
    this.#store(read, place);
    return undefined;
  }

  /** What `PageRules` is made from. Undefined where there is no such rule. */
  finish(): Uint8Array<ArrayBuffer> | undefined {
    if (this.#rules.length + this.#generic.size === 0) return undefined;
    const rules = [...this.#rules];
    const firm: number[] = [];
    const firmSelectors: string[] = [];
    const liftable: number[] = [];
    const genericCounts = new Map<number, number>();
    for (const [identity, { rule, selector }] of this.#generic) {
      if (this.#liftedEverywhere.has(identity)) continue;
      const isFirm = !this.#lifted.has(identity);
      (isFirm ? firm : liftable).push(rules.push(JSON.stringify(rule)) - 1);
      if (isFirm) firmSelectors.push(selector);
      genericCounts.set(rule.list, (genericCounts.get(rule.list) ?? 0) + 1);
    }
    const sites = [...this.#mentions.keys()].sort();
    const compiled: CompiledRules = {
      rules: packTexts(rules),
      sites: packTexts(sites),
      mentions: packTexts(sites.map((site) => JSON.stringify(this.#mentions.get(site)))),
      patterns: [...this.#patterns.values()],
      firm,
      firmCss: hidingCss(firmSelectors),
      liftable,
      genericCounts,
    };
    return new Uint8Array(serialize(compiled));
  }

  #store({ sites, key, deed, text }: ReadRule, { list, line }: RulePlace): void {
    const identity = this.#identities.get(key) ?? this.#identities.size;
    this.#identities.set(key, identity);
    const rule: StoredRule = { list, line, text, identity, deed };
    const isGeneric = sites.every(({ isNegated }) => isNegated);
    if (isGeneric && deed?.kind === 'hide' && !this.#generic.has(identity))
      this.#generic.set(identity, { rule, selector: deed.selector });
    if (deed) this.#mention(rule, sites);
    else if (isGeneric) {
      this.#liftedEverywhere.add(identity);
      this.#mention(rule, [{ name: EVERY_SITE, isNegated: false }]);
    } else {
      // There is no exception to an exception.
      const named = sites.filter(({ isNegated }) => !isNegated);
      this.#mention(rule, named);
    }
  }

  #mention(rule: StoredRule, sites: readonly Site[]): void {
    if (sites.length === 0) return;
    const position = this.#rules.push(JSON.stringify(rule)) - 1;
    for (const site of sites) {
      const isLifting = site.isNegated || !rule.deed ? 1 : 0;
      if (isLifting) this.#lifted.add(rule.identity);
      const pathStart = 'name' in site ? site.pathStart : undefined;
      this.#mentionsOf(site).push(pathStart ? [position, isLifting, pathStart] : [position, isLifting]);
    }
  }

  #mentionsOf(site: Site): Mention[] {
    if ('name' in site) {
      const mentions = this.#mentions.get(site.name) ?? [];
      this.#mentions.set(site.name, mentions);
      return mentions;
    }
    const key = JSON.stringify(site.pattern);
    const entry = this.#patterns.get(key) ?? [site.pattern, []];
    this.#patterns.set(key, entry);
    return entry[1];
  }
}
