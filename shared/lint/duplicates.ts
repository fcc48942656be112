import type { ActionName } from '../actions/catalogue.ts';
import { printChanges } from '../actions/changes.ts';
import type { Rule, Section } from '../rules/actions-compiler.ts';
import { ITEMS_PER_STEP, type Steps } from '../steps.ts';
import type { Filter } from '../syntax/filter-file.ts';
import { type Findings, placeOf } from './findings.ts';

/** Sections with the same actions, and no section between them that says otherwise about any of those. */
interface Run {
  readonly actions: string;
  readonly rules: Map<string, Rule>;
}

/** In a regular expression case can matter, as in \d and \D. */
export function patternKey({ text }: Rule): string {
  return text.includes('\\') ? text : text.toLowerCase();
}

/** A repeat after an exception undoes the exception, so it is no duplicate. */
export function* findDuplicatePatterns(sections: readonly Section[], findings: Findings): Steps<void> {
  const lastRunFor = new Map<ActionName, Run>();
  for (const section of sections) {
    const actions = printChanges(section.changes).sort().join(' ');
    const [earlier, ...others] = [...section.changes.keys()].map((name) => lastRunFor.get(name));
    const continues = earlier?.actions === actions && others.every((other) => other === earlier);
    const run = continues ? earlier : { actions, rules: new Map<string, Rule>() };
    for (const name of section.changes.keys()) lastRunFor.set(name, run);
    for (const [index, rule] of section.rules.entries()) {
      const first = run.rules.get(patternKey(rule));
      if (first) {
        findings.add('warning', rule, `duplicate: ${placeOf(first, rule)} has this pattern with the same actions`);
      } else run.rules.set(patternKey(rule), rule);
      if (index % ITEMS_PER_STEP === 0) yield;
    }
  }
}

export function findDuplicateFilters(filters: readonly Filter[], findings: Findings): void {
  const firstByHeading = new Map<string, Filter>();
  for (const filter of filters) {
    const text = `${filter.kind.toUpperCase()}: ${filter.name}`;
    const first = firstByHeading.get(text);
    if (first) {
      findings.add(
        'warning',
        { ...filter, text },
        `duplicate: the filter of this name at ${placeOf(first, filter)} is used instead`,
      );
    } else firstByHeading.set(text, filter);
  }
}
