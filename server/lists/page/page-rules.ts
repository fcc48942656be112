import { type CosmeticFilter, FiltersEngine, Request } from '@ghostery/adblocker';
import type { PageCall } from '../../../shared/page/call.ts';
import { hidingCss } from '../../../shared/page/hiding-css.ts';
import { hostOf, type Target } from '../../../shared/rules/target.ts';

/** Which kinds of hiding the lists' exceptions leave on for a page. */
export interface Hiding {
  readonly isGenericOn: boolean;
  readonly isSpecificOn: boolean;
}

/** What the lists want done in one page. Style sheets are plain ASCII and hold no "<". */
export interface RulesForPage {
  readonly css: string;
  /** The same for every page that has it, so that browsers can keep it. */
  readonly commonCss: string;
  readonly calls: readonly PageCall[];
}

/** Finds the rules that act in a page. */
export class PageRules {
  /** The generic hiding rules to which no site has an exception. */
  readonly commonCss: string;
  readonly #cosmetics: FiltersEngine['cosmetics'];
  readonly #otherGenericRules: readonly CosmeticFilter[];

  /** `names` are those of the lists, by their position. */
  constructor(compiled: Uint8Array, _names: readonly string[]) {
    const { cosmetics } = FiltersEngine.deserialize(compiled);
    const { classesIndex, idsIndex, hrefsIndex, genericRules, unhideIndex } = cosmetics;
    const generic = [classesIndex, idsIndex, hrefsIndex, genericRules].flatMap((index) => index.getFilters());
    const excepted = new Set(unhideIndex.getFilters().map((filter) => filter.getSelector()));
    const isCommon = (filter: CosmeticFilter): boolean =>
      !filter.hasHostnameConstraint() && !excepted.has(filter.getSelector());
    this.commonCss = hidingCss(generic.filter(isCommon).map((filter) => filter.getSelector()));
    this.#otherGenericRules = generic.filter((filter) => !isCommon(filter));
    this.#cosmetics = cosmetics;
  }

  rulesFor(page: Target, { isGenericOn, isSpecificOn }: Hiding): RulesForPage {
    const hostname = hostOf(page);
    const request = Request.fromRawDetails({ url: `http://${page.authority}/`, sourceHostname: hostname });
    const domain = request.domain || hostname;
    const picked = new Set<string>();
    const pickMatching = (filter: CosmeticFilter): boolean => {
      if (filter.match(hostname, domain)) picked.add(filter.getSelector());
      return true;
    };
    if (isGenericOn) this.#otherGenericRules.forEach(pickMatching);
    const tokens = Uint32Array.of(...request.sourceHostnameHashes, ...request.sourceEntityHashes);
    if (isSpecificOn) this.#cosmetics.hostnameIndex.iterMatchingFilters(tokens, pickMatching);
    this.#cosmetics.unhideIndex.iterMatchingFilters(tokens, (filter) => {
      if (filter.match(hostname, domain)) picked.delete(filter.getSelector());
      return true;
    });
    return { css: hidingCss([...picked]), commonCss: isGenericOn ? this.commonCss : '', calls: [] };
  }
}
