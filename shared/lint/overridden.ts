import type { ActionChanges } from '../actions/changes.ts';
import type { Rule, Section } from '../rules/actions-compiler.ts';
import { splitUrlPattern } from '../rules/pattern.ts';
import { ITEMS_PER_STEP, type Steps } from '../steps.ts';
import { printActionToken } from '../syntax/action-list.ts';
import { patternKey } from './duplicates.ts';
import { type Findings, placeOf } from './findings.ts';

/** What a section decides: a whole action, or one value of a multi-value action. */
interface Topic {
  readonly action: string;
  readonly name: string;
}

/** For each topic, the later rules that decide it, by pattern. */
type LaterRules = Map<string, Map<string, Rule>>;

function topicsOf(changes: ActionChanges): Topic[] {
  return [...changes].flatMap(([action, change]): Topic[] => {
    if (change.type !== 'edit') return [{ action, name: action }];
    return [...change.add, ...change.remove].map((value) => ({ action, name: `${action}{${value}}` }));
  });
}

/** Patterns that are sure to match all that this one does: itself, "/", its host and the domains above that. */
function widerPatterns(rule: Rule): string[] {
  if (rule.pattern.kind !== 'url') return [];
  const wider = [patternKey(rule), '/'];
  const { host } = rule.pattern;
  if (!host) return wider;
  const sites = [splitUrlPattern(rule.text).host.toLowerCase()];
  const labels = host.openRight ? [] : host.name.split('.');
  for (const index of labels.keys()) sites.push(`.${labels.slice(index).join('.')}`);
  return [...wider, ...sites, ...sites.map((site) => `${site}/`)];
}

/** A later rule that takes the place of this one, where later rules do so on every topic. */
function findOverrider(rule: Rule, topics: readonly Topic[], later: LaterRules): Rule | undefined {
  const patterns = widerPatterns(rule);
  let overrider: Rule | undefined;
  for (const { action, name } of topics) {
    [overrider] = patterns.flatMap((key) => later.get(name)?.get(key) ?? later.get(action)?.get(key) ?? []);
    if (!overrider) break;
  }
  return overrider;
}

/** A preset's section is a template, and is not meant to apply. */
function isPreset({ rules }: Section): boolean {
  return rules.some(({ text }) => text.startsWith('standard.'));
}

function* judge(section: Section, topics: readonly Topic[], later: LaterRules, findings: Findings): Steps<void> {
  let overrider: Rule | undefined;
  for (const [index, rule] of section.rules.entries()) {
    overrider = findOverrider(rule, topics, later);
    if (!overrider) return;
    if (index % ITEMS_PER_STEP === 0) yield;
  }
  if (!overrider) return;
  const heading = { ...section, text: `{ ${section.tokens.map(printActionToken).join(' ')} }` };
  const cause = `later rules, such as ${placeOf(overrider, section)}, decide all its actions for all its patterns`;
  findings.add('warning', heading, `this section is wholly overridden: ${cause}`);
}

export function* findOverriddenSections(sections: readonly Section[], findings: Findings): Steps<void> {
  const later: LaterRules = new Map();
  for (const section of sections.toReversed()) {
    const topics = topicsOf(section.changes);
    if (!isPreset(section)) yield* judge(section, topics, later, findings);
    for (const { name } of topics) {
      const byPattern = later.get(name) ?? new Map<string, Rule>();
      later.set(name, byPattern);
      for (const [index, rule] of section.rules.entries()) {
        byPattern.set(patternKey(rule), rule);
        if (index % ITEMS_PER_STEP === 0) yield;
      }
    }
  }
}
