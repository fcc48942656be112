import { ANY_REQUEST, keyOf, keyOfHost } from './keys.ts';
import type { NetworkRule } from './rule.ts';
import { literalsOf } from './study-rule.ts';
import { readParameterTest } from './values.ts';

/** Rare in rules, but in a great many URLs. */
const EVERYDAY_WORDS = new Set(
  `http https www com net org cdn static assets images image img media js css png jpg jpeg gif svg webp html php json
   min api app main v v1 v2 id wp content uploads`.split(/\s+/),
);
const EVERYDAY = 1_000_000;
/** A word next to a wildcard may be part of a longer one. */
const WHOLE_WORD = /(?<=[^a-z\d%*])[a-z\d%]+(?=[^a-z\d%*])/g;

/** The words that every URL holds on which the rule has an effect. */
function wordsOf(rule: NetworkRule): string[] {
  const { pattern, regexFlags, modifier, isException } = rule;
  const texts = regexFlags === undefined ? [pattern] : literalsOf(rule);
  if (modifier?.kind === 'removeparam' && !isException) {
    const { name, isNegated } = readParameterTest(modifier.value);
    if (name && !isNegated) texts.push(`&${name.toLowerCase()}=`);
  }
  return texts.flatMap((text) => text.match(WHOLE_WORD) ?? []);
}

function hostKeys(rule: NetworkRule, role: 'from' | 'to'): number[] | undefined {
  const wanted = rule[role]?.filter((entry) => !entry.startsWith('~')) ?? [];
  if (wanted.length === 0 || wanted.some((entry) => entry.startsWith('/'))) return undefined;
  return wanted.map((name) => keyOfHost(role, name));
}

/** For each rule, keys of which every request that it matches has one: its rarest word, or else its domains. */
export function chooseKeys(rules: readonly NetworkRule[]): number[][] {
  const words = rules.map(wordsOf);
  const uses = new Map<string, number>();
  for (const word of words.flat()) uses.set(word, (uses.get(word) ?? 0) + 1);
  const costOf = (word: string): number =>
    (uses.get(word) ?? 0) + (EVERYDAY_WORDS.has(word) || word.length === 1 ? EVERYDAY : 0);
  return rules.map((rule, index) => {
    const [rarest] = words[index]?.sort((a, b) => costOf(a) - costOf(b)) ?? [];
    if (rarest !== undefined && costOf(rarest) < EVERYDAY) return [keyOf(rarest)];
    return hostKeys(rule, 'from') ?? hostKeys(rule, 'to') ?? [rarest === undefined ? ANY_REQUEST : keyOf(rarest)];
  });
}
