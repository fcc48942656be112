import type { Rule, Section } from '../rules/actions-compiler.ts';
import { matchesRegex } from '../rules/match.ts';
import { splitUrlPattern } from '../rules/pattern.ts';
import type { RegexGuard } from '../rules/regex-guard.ts';
import { ITEMS_PER_STEP, type Steps } from '../steps.ts';
import type { Filter } from '../syntax/filter-file.ts';
import type { Findings } from './findings.ts';

const RISK = 'risky expression: a repeat inside a repeat can take exponential time, and is then given up';
const REPEATED_GROUP = /\)[*+{]/;

export interface PatternContext {
  /** The names of the `client-specific-tag` lines. */
  readonly clientTags: readonly string[];
  readonly guard: RegexGuard;
}

/** Beyond the mistakes that loading warns of; see rules/pattern-mistakes.ts. */
function whyItNeverMatches(rule: Rule, { clientTags, guard }: PatternContext): string | undefined {
  const { pattern } = rule;
  if (pattern.kind === 'client-tag' && !clientTags.some((tag) => matchesRegex(pattern.regex, tag, guard, rule))) {
    return 'it fits no client-specific-tag of the main configuration';
  }
  if (pattern.kind !== 'url') return undefined;
  const { host, path } = splitUrlPattern(rule.text);
  if (/[\x80-\xff]/.test(host)) return 'browsers send such a host name in Punycode, as xn--...';
  if (path.includes('|')) return undefined;
  if (path.startsWith('/^')) return '"^" cannot follow the "/"; a path is anchored at its start already';
  if (/^[\w/.-]*\$\w(?![?*{])/.test(path)) return 'nothing can follow "$", the end of the path; write \\$ for the sign';
  if (/^[\w/.-]* \w/.test(path)) return 'a URL has no spaces; write %20';
  return undefined;
}

function isRisky({ pattern }: Rule): boolean {
  const expressions = pattern.kind === 'url' ? [pattern.hostRegex, pattern.path] : [pattern.regex];
  return expressions.some((expression) => expression?.exponential);
}

export function* findBadPatterns(
  sections: readonly Section[],
  context: PatternContext,
  findings: Findings,
): Steps<void> {
  for (const { rules } of sections) {
    for (const [index, rule] of rules.entries()) {
      const cause = whyItNeverMatches(rule, context);
      if (cause) findings.add('warning', rule, `this pattern matches nothing: ${cause}`);
      // The analysis is slow, and only a repeated group can be exponential.
      const mayBeRisky = REPEATED_GROUP.test(rule.text);
      if (mayBeRisky && isRisky(rule)) findings.add('warning', rule, RISK);
      if (mayBeRisky || index % ITEMS_PER_STEP === 0) yield;
    }
  }
}

export function* findRiskyJobs(filters: readonly Filter[], findings: Findings): Steps<void> {
  for (const { name, jobs } of filters) {
    for (const { file, line, job } of jobs) {
      if (job.exponential) findings.add('warning', { file, line, text: '' }, `${RISK} (filter ${name})`);
      yield;
    }
  }
}
