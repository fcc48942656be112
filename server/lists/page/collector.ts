import { Config, CosmeticFilter, FiltersEngine } from '@ghostery/adblocker';
import { safeSelector } from '../../../shared/page/selector.ts';
import type { RulePlace, SkipReason } from '../compile/rule-place.ts';

/** The other separators bring styles or scripts of their own. */
const HIDING_RULE = /^[^#/|]*#[@?]?#/;

/** A rule that hides elements by a plain CSS selector, or an exception to one. Undefined for scriptlets and the like. */
function readHidingRule(text: string): CosmeticFilter | undefined {
  const filter = HIDING_RULE.test(text) && CosmeticFilter.parse(text);
  if (!filter || filter.isScriptInject() || filter.isHtmlFiltering()) return undefined;
  if (filter.isExtended() || filter.hasCustomStyle()) return undefined;
  // Where the library cannot read the sites in front, it takes the rule for one that holds everywhere.
  if (!text.startsWith('#') && !filter.hasHostnameConstraint()) return undefined;
  const selector = safeSelector(filter.getSelector());
  return selector === undefined ? undefined : new CosmeticFilter({ ...filter, selector });
}

/** Gathers the rules that act in a page. */
export class PageRuleCollector {
  readonly filters: CosmeticFilter[] = [];

  add(text: string, _place: RulePlace): SkipReason | undefined {
    const filter = readHidingRule(text);
    if (!filter) return 'it is not a plain CSS selector';
    this.filters.push(filter);
    return undefined;
  }

  /** What `PageRules` is made from. Undefined where there is no such rule. */
  finish(): Uint8Array<ArrayBuffer> | undefined {
    if (this.filters.length === 0) return undefined;
    const engine = new FiltersEngine({ cosmeticFilters: this.filters, config: new Config({ integrityCheck: false }) });
    return new Uint8Array(engine.serialize());
  }
}
