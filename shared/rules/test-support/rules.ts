import { runSteps } from '../../steps.ts';
import { formatDiagnostic } from '../../syntax/diagnostics.ts';
import { compileActions } from '../actions-compiler.ts';
import { RuleSet } from '../rule-set.ts';
import { parseUrl, type Target } from '../target.ts';

/** A rule set from the texts of actions files, in order. Throws where one has an error. */
export function rulesOf(...texts: string[]): RuleSet {
  const files = texts.map((text, index) => compileActions(`${index}.action`, text));
  const error = files.flatMap((file) => file.diagnostics).find(({ severity }) => severity === 'error');
  if (error) throw new Error(formatDiagnostic(error));
  return runSteps(RuleSet.build(files));
}

export function targetOf(url: string): Target {
  const target = parseUrl(url.includes('://') && /^https?:/.test(url) ? url : `http://${url}`);
  if (!target) throw new Error(`not a URL: ${url}`);
  return target;
}

/** The enabled actions for a URL, as `+name{value}`. */
export function actionsFor(rules: RuleSet, url: string): string[] {
  return rules.resolve(targetOf(url)).actions.describe();
}

export function patternMatches(pattern: string, url: string): boolean {
  return rulesOf(`{+block}\n${pattern}\n`).resolve(targetOf(url)).actions.has('block');
}
