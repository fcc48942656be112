import { ActionSet } from '../actions/action-set.ts';
import type { Device } from '../devices/device.ts';
import { matchesFor } from '../devices/device.ts';
import { ITEMS_PER_STEP, type Steps } from '../steps.ts';
import type { Origin } from '../syntax/diagnostics.ts';
import type { ActionsFile, Rule } from './actions-compiler.ts';
import { Decision } from './decision.ts';
import { matchesRegex, toSubject } from './match.ts';
import type { TagKind, TagPattern, UrlPattern } from './pattern.ts';
import { PatternIndex } from './pattern-index.ts';
import { type RegexGuard, unguarded } from './regex-guard.ts';
import type { Target } from './target.ts';

interface ResolveOptions {
  /** The client-specific tags that the client has switched on. */
  readonly clientTags?: readonly string[];
  readonly guard?: RegexGuard;
  readonly device?: Device;
}

function isUrlRule(rule: Rule): rule is Rule<UrlPattern> {
  return rule.pattern.kind === 'url';
}

function isTagRule(rule: Rule): rule is Rule<TagPattern> {
  return rule.pattern.kind !== 'url';
}

function setsRoute(origin: Origin & Partial<Rule>): boolean {
  return origin.section?.changes.get('forward-override')?.type === 'set';
}

/** All actions files, indexed. The proxy and the tracer both ask `resolve`, so they cannot disagree. */
export class RuleSet {
  readonly files: readonly ActionsFile[];
  readonly #index = new PatternIndex<Rule<UrlPattern>>();
  readonly #tagRules: Record<TagKind, Rule<TagPattern>[]> = {
    tag: [],
    'client-tag': [],
    'no-request-tag': [],
    'no-response-tag': [],
  };
  readonly #fileOrder = new Map<string, number>();
  readonly #noActions = ActionSet.empty();

  private constructor(files: readonly ActionsFile[]) {
    this.files = files;
  }

  /** No rules: what applies while Privet is switched off. */
  static readonly none = new RuleSet([]);

  static *build(files: readonly ActionsFile[]): Steps<RuleSet> {
    const ruleSet = new RuleSet(files);
    let count = 0;
    for (const [position, { file, sections }] of files.entries()) {
      ruleSet.#fileOrder.set(file, position);
      for (const rule of sections.flatMap((section) => section.rules)) {
        if (isUrlRule(rule)) ruleSet.#index.add(rule);
        if (isTagRule(rule)) ruleSet.#tagRules[rule.pattern.kind].push(rule);
        if (++count % ITEMS_PER_STEP === 0) yield;
      }
    }
    return ruleSet;
  }

  /** Applies every section whose URL or client-tag pattern matches: files in order, the last match winning. */
  resolve(target: Target, { clientTags = [], guard = unguarded, device }: ResolveOptions = {}): Decision {
    const decision = new Decision(this.#noActions, this.#tagRules, guard, device);
    const watchful: RegexGuard = (match, origin) => {
      const result = guard(match, origin);
      if (result === undefined && setsRoute(origin)) decision.isRouteInDoubt = true;
      return result;
    };
    const matches: Rule[] = this.#index.find(toSubject(target, watchful));
    for (const rule of this.#tagRules['client-tag']) {
      if (clientTags.some((tag) => matchesRegex(rule.pattern.regex, tag, guard, rule))) matches.push(rule);
    }
    matches.sort((a, b) => this.#positionOf(a) - this.#positionOf(b) || a.line - b.line);
    for (const rule of device ? matchesFor(device, matches) : matches) decision.apply(rule);
    return decision;
  }

  #positionOf(rule: Rule): number {
    return this.#fileOrder.get(rule.file) ?? 0;
  }
}
