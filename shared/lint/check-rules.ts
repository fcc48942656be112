import type { RuleSet } from '../rules/rule-set.ts';
import type { Steps } from '../steps.ts';
import type { Diagnostic } from '../syntax/diagnostics.ts';
import type { Filter } from '../syntax/filter-file.ts';
import { findDuplicateFilters, findDuplicatePatterns } from './duplicates.ts';
import { type ActionsText, readExpectations, whyUnmet } from './expectations.ts';
import { Findings } from './findings.ts';
import { findOverriddenSections } from './overridden.ts';
import { findBadPatterns, findRiskyJobs, type PatternContext } from './patterns.ts';

interface LoadedRules extends PatternContext {
  readonly rules: RuleSet;
  readonly actionsTexts: readonly ActionsText[];
  /** Of all filter files, in their order. */
  readonly filters: readonly Filter[];
}

export interface CheckReport {
  readonly findings: Diagnostic[];
  readonly expectations: { readonly total: number; readonly met: number };
}

/** What is too slow to look for at every load. An unmet expectation is an error; the rest are warnings. */
export function* checkRules(loaded: LoadedRules): Steps<CheckReport> {
  const { rules, actionsTexts, filters, guard } = loaded;
  const findings = new Findings();
  const expectations = yield* readExpectations(actionsTexts);
  let met = 0;
  for (const expectation of expectations) {
    const cause = whyUnmet(expectation, rules, guard);
    if (cause === undefined) met++;
    else findings.add('error', expectation, `expectation not met: ${cause}`);
    yield;
  }
  const sections = rules.files.flatMap((file) => file.sections);
  yield* findBadPatterns(sections, loaded, findings);
  yield* findDuplicatePatterns(sections, findings);
  yield* findOverriddenSections(sections, findings);
  findDuplicateFilters(filters, findings);
  yield* findRiskyJobs(filters, findings);
  return { findings: findings.list(), expectations: { total: expectations.length, met } };
}
