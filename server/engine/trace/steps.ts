import { type ActionChanges, printChanges, withImpliedChanges } from '../../../shared/actions/changes.ts';
import type { TraceMatch, TraceStep, TraceWord } from '../../../shared/api/trace.ts';
import type { Rule, Section } from '../../../shared/rules/actions-compiler.ts';
import type { RuleSet } from '../../../shared/rules/rule-set.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';

export function describeMatch({ file, line, text, source }: Rule): TraceMatch {
  return { file, line, pattern: bytesToText(text), source };
}

function wordsOf(changes: ActionChanges): TraceWord[] {
  return [...changes].flatMap(([action, change]) =>
    printChanges(new Map([[action, change]])).map((text) => ({ action, text: bytesToText(text) })),
  );
}

/** Adding or removing one value of a multi-value action leaves its other values alone. */
function overrides(later: Section, { action, text }: TraceWord): boolean {
  const change = withImpliedChanges(later.changes).get(action);
  if (change?.type !== 'edit') return change !== undefined;
  return [...change.add, ...change.remove].some((value) => text.slice(1) === `${action}{${bytesToText(value)}}`);
}

function aliasesIn({ file, tokens }: Section, rules: RuleSet): string[] {
  const aliases = rules.files.find((each) => each.file === file)?.aliases;
  return tokens.filter(({ word }) => aliases?.has(word.toLowerCase())).map(({ word }) => bytesToText(word));
}

/** The sections that matched, in the order in which they were applied, and what became of each of their actions. */
export function describeSteps(matches: readonly Rule[], rules: RuleSet): TraceStep[] {
  const applied: { section: Section; matched: Rule[] }[] = [];
  for (const rule of matches) {
    const last = applied.at(-1);
    if (last?.section === rule.section) last.matched.push(rule);
    else applied.push({ section: rule.section, matched: [rule] });
  }
  return applied.map(({ section, matched }, index) => ({
    matches: matched.map(describeMatch),
    aliases: aliasesIn(section, rules),
    words: wordsOf(section.changes).map((word) => {
      const lastToSpeak = applied.findLastIndex((later) => overrides(later.section, word));
      return lastToSpeak > index ? { ...word, overriddenBy: lastToSpeak } : word;
    }),
  }));
}
