import { deserialize } from 'node:v8';
import type { PageCall } from '../../../shared/page/call.ts';
import { hidingCss, inLayer } from '../../../shared/page/hiding-css.ts';
import { type Procedure, stepsOf } from '../../../shared/page/procedure.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { hostOf, type Target } from '../../../shared/rules/target.ts';
import type { Origin } from '../../../shared/syntax/diagnostics.ts';
import { type CompiledRules, type StoredRule, WHOLE_KINDS } from './compiled-rules.ts';
import type { Deed } from './read-rule.ts';
import { SiteIndex } from './site-index.ts';

/** Which kinds of hiding the lists' exceptions leave on for a page. They do not bear on scriptlets or HTML filters. */
export interface Hiding {
  readonly isGenericOn: boolean;
  readonly isSpecificOn: boolean;
}

export type ActiveRule = StoredRule & { readonly deed: Deed };

/** The rules that one page gets. */
export interface Selection {
  /** Those that name its site, in the order of the lists. */
  readonly rules: readonly ActiveRule[];
  /** Those, generic or not, that an exception keeps from it. */
  readonly lifted: readonly { readonly rule: ActiveRule; readonly by: StoredRule }[];
  readonly hiding: Hiding;
  /** The generic rules among `lifted`. */
  readonly liftedGeneric: readonly ActiveRule[];
  /** Set where only these of the generic rules are to be used. */
  readonly onlyGeneric?: readonly ActiveRule[];
}

/** What the lists want done in one page. Style sheets are plain ASCII and hold no "<". */
export interface RulesForPage {
  readonly css: string;
  /** The same for every page that has it, so that browsers can keep it. */
  readonly commonCss: string;
  readonly calls: readonly PageCall[];
}

const COSMETIC_KINDS: readonly Deed['kind'][] = ['hide', 'style', 'procedural'];

function isActive(rule: StoredRule): rule is ActiveRule {
  return rule.deed !== undefined;
}

function selectorsOf(rules: readonly ActiveRule[]): string[] {
  return rules.flatMap(({ deed }) => (deed.kind === 'hide' ? deed.selector : []));
}

/** Each operator and action enrols itself when it is called, so a page gets the code of no other. */
function callsFor(procedures: readonly Procedure[]): PageCall[] {
  if (procedures.length === 0) return [];
  const modules = procedures.flatMap(([chain, [action]]) => [
    ...stepsOf(chain).map(([operator]) => `procedural/operators/${operator}`),
    `procedural/actions/${action}`,
  ]);
  const enrolments = [...new Set(modules)].map((module) => ({ module, args: [] }));
  return [...enrolments, { module: 'procedural/follow', args: procedures }];
}

/** Finds the rules that act in a page. */
export class PageRules {
  /** The generic hiding rules to which no site has an exception. */
  readonly commonCss: string;
  readonly #names: readonly string[];
  readonly #origins = new WeakMap<StoredRule, Origin>();
  readonly #index: SiteIndex;
  readonly #genericCounts: CompiledRules['genericCounts'];
  /** The other generic rules, by identity. */
  readonly #liftable: ReadonlyMap<number, ActiveRule>;
  readonly #liftableCss: string;
  readonly #genericPositions: readonly number[];

  /** `names` are those of the lists, by their position. */
  constructor(bytes: Uint8Array, names: readonly string[], guard: RegexGuard) {
    const compiled: CompiledRules = deserialize(bytes);
    this.#names = names;
    this.#index = new SiteIndex(compiled, guard, (rule) => this.originOf(rule));
    this.#genericCounts = compiled.genericCounts;
    const liftable = compiled.liftable.map((position) => this.#index.ruleAt(position)).filter(isActive);
    this.#liftable = new Map(liftable.map((rule) => [rule.identity, rule]));
    this.#liftableCss = hidingCss(selectorsOf(liftable));
    this.#genericPositions = [...compiled.firm, ...compiled.liftable];
    this.commonCss = inLayer(compiled.firmCss);
  }

  /** The same object each time, by which the guard knows an expression that ran away. */
  originOf(rule: StoredRule): Origin {
    const origin = this.#origins.get(rule) ?? { file: this.#names[rule.list] ?? '', line: rule.line };
    this.#origins.set(rule, origin);
    return origin;
  }

  /** A quick test, fit for every request. An exception may still lift the rule. */
  mayHave(kind: Deed['kind'], target: Target): boolean {
    return this.#index.forHost(hostOf(target)).some(({ rule }) => rule.deed?.kind === kind);
  }

  /** `embedder` is the host of the page in which this one is a frame. */
  select(page: Target, hiding: Hiding, embedder?: string): Selection {
    const findings = [...this.#index.forHost(hostOf(page)), ...(embedder ? this.#index.forFramesIn(embedder) : [])];
    const lifters = new Map<number, StoredRule>();
    const wanted = new Map<number, ActiveRule>();
    for (const { rule, isLifting, coversPath } of findings.sort((one, other) => one.position - other.position)) {
      if (coversPath && !coversPath(page.path)) continue;
      if (isLifting) lifters.set(rule.identity, rule);
      else if (isActive(rule) && !wanted.has(rule.identity)) wanted.set(rule.identity, rule);
    }
    const lifterOf = ({ identity, deed: { kind } }: ActiveRule): StoredRule | undefined =>
      lifters.get(identity) ?? (kind === 'scriptlet' || kind === 'header' ? lifters.get(WHOLE_KINDS[kind]) : undefined);
    const named = [...wanted.values()].filter(({ deed }) => hiding.isSpecificOn || !COSMETIC_KINDS.includes(deed.kind));
    const liftedGeneric = hiding.isGenericOn ? [...lifters.keys()].flatMap((key) => this.#liftable.get(key) ?? []) : [];
    const lifted = [...named, ...liftedGeneric].flatMap((rule) => {
      const by = lifterOf(rule);
      return by ? { rule, by } : [];
    });
    return { rules: named.filter((rule) => !lifterOf(rule)), lifted, hiding, liftedGeneric };
  }

  /** How many generic rules the page gets from each list. */
  countGeneric({ hiding, liftedGeneric }: Selection): { file: string; count: number }[] {
    if (!hiding.isGenericOn) return [];
    const counts = [...this.#genericCounts].map(([list, count]) => ({
      file: this.#names[list] ?? '',
      count: count - liftedGeneric.filter((rule) => rule.list === list).length,
    }));
    return counts.filter(({ count }) => count > 0);
  }

  /** Unpacks them all, which is too slow for a request. */
  genericRules(): ActiveRule[] {
    return this.#genericPositions.map((position) => this.#index.ruleAt(position)).filter(isActive);
  }

  additionsFor({ rules, hiding, liftedGeneric, onlyGeneric }: Selection): RulesForPage {
    const generic = hiding.isGenericOn ? this.#genericCssWithout(liftedGeneric, onlyGeneric) : '';
    const styles = rules.flatMap(({ deed }) => (deed.kind === 'style' ? deed.css : []));
    const procedures = rules.flatMap(({ deed }) => (deed.kind === 'procedural' ? [deed.procedure] : []));
    const scriptlets = rules.flatMap(({ deed }) => (deed.kind === 'scriptlet' ? deed.call : []));
    return {
      css: inLayer(generic + hidingCss(selectorsOf(rules)) + styles.join('')),
      commonCss: hiding.isGenericOn && !onlyGeneric ? this.commonCss : '',
      // The procedural code takes the browser's timers before a scriptlet can replace them.
      calls: [...callsFor(procedures), ...scriptlets],
    };
  }

  #genericCssWithout(lifted: readonly ActiveRule[], only: readonly ActiveRule[] | undefined): string {
    if (lifted.length === 0 && !only) return this.#liftableCss;
    const isKept = (rule: ActiveRule): boolean => lifted.every(({ identity }) => identity !== rule.identity);
    return hidingCss(selectorsOf((only ?? [...this.#liftable.values()]).filter(isKept)));
  }
}
