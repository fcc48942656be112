// What is worked out about a rule's regular expressions, once, in the thread that compiles the lists.

import { asPcre, certainLiterals, safeLengthOf } from '../expressions.ts';
import { MAX_URL_LENGTH, type NetworkRule, type StoredRule } from './rule.ts';
import * as values from './values.ts';

/** Lower-case texts that every match of the rule's pattern holds. None for a pattern that is no expression. */
export function literalsOf({ pattern, regexFlags }: NetworkRule): string[] {
  const pcre = regexFlags === undefined ? undefined : asPcre(pattern);
  return pcre ? certainLiterals(pcre).filter((text) => /^[!-~]+$/.test(text)) : [];
}

function expressionsOfModifier({ modifier, isException }: NetworkRule): (RegExp | string | undefined)[] {
  if (isException) return [];
  if (modifier?.kind === 'removeparam') return [values.readParameterTest(modifier.value).expression];
  if (modifier?.kind === 'urlskip') return values.readSkipSteps(modifier.value);
  return modifier?.kind === 'uritransform' ? [new RegExp(values.readSubstitution(modifier.value).source)] : [];
}

/** All that run in the proxy's own thread. */
function sourcesOf(rule: NetworkRule): string[] {
  const { pattern, regexFlags, from = [], to = [], header, address } = rule;
  const inOptions = [
    ...[...from, ...to].map((entry) => values.readExpression(entry.replace(/^~/, ''))),
    header && values.readHeaderTest(header).expression,
    address && values.readAddressTest(address),
    ...expressionsOfModifier(rule),
  ];
  const sources = inOptions.filter((each) => each instanceof RegExp).map(({ source }) => source);
  return regexFlags === undefined ? sources : [pattern, ...sources];
}

export function studyRule(rule: NetworkRule): Pick<StoredRule, 'safeLength' | 'literal'> {
  const sources = sourcesOf(rule);
  if (sources.length === 0) return {};
  // Nearly every URL holds its scheme, so that tells nothing.
  const literal = literalsOf(rule).find((text) => !'https://www.'.includes(text));
  return { safeLength: safeLengthOf(sources, MAX_URL_LENGTH), literal };
}
