// What is worked out about a rule's regular expressions, once, in the thread that compiles the lists.

import { compilePcre, type Pcre, RegexError } from '../../../shared/regex/pcre.ts';
import { textToBytes } from '../../../shared/text/bytes.ts';
import { MAX_URL_LENGTH, type NetworkRule, type StoredRule } from './rule.ts';
import * as values from './values.ts';

/** What PCRE reads otherwise than JavaScript, so that its findings would not hold. */
const DIALECT = /\\[aceghkopvzACEGHKNPQRVXZ]|\[\^?\]|\[:\^?[a-z]+:\]/;

function asPcre(source: string): Pcre | undefined {
  if (DIALECT.test(source.replace(/\\[^a-zA-Z]/g, '_'))) return undefined;
  try {
    return compilePcre(textToBytes(source), { ignoreCase: true });
  } catch (error) {
    if (error instanceof RegexError) return undefined;
    throw error;
  }
}

/** Lower-case texts that every match of the rule's pattern holds. None for a pattern that is no expression. */
export function literalsOf({ pattern, regexFlags }: NetworkRule): string[] {
  const required = regexFlags === undefined ? [] : (asPcre(pattern)?.requiredLiterals ?? []);
  return required.flatMap((choices) => (choices.length === 1 ? choices : [])).filter((text) => /^[!-~]+$/.test(text));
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
  const lengths = sourcesOf(rule).map((source) => asPcre(source)?.safeLength ?? 0);
  if (lengths.length === 0) return {};
  // Nearly every URL holds its scheme, so that tells nothing.
  const telling = literalsOf(rule).filter((literal) => !'https://www.'.includes(literal));
  const [literal] = telling.sort((a, b) => b.length - a.length);
  return { safeLength: Math.min(...lengths, MAX_URL_LENGTH), literal };
}
