import type { PageRuleNote, PageRulesReport } from '../../../shared/api/page-rules.ts';
import type { ActiveRule, Hiding, PageRules, Selection } from './page-rules.ts';

function whatIsOff({ isGenericOn, isSpecificOn }: Hiding): string | undefined {
  if (isGenericOn && isSpecificOn) return undefined;
  if (isGenericOn) return "A list's $specifichide exception turns off the hiding rules that name this site.";
  if (isSpecificOn) return "A list's $generichide exception turns off generic hiding here.";
  return "A list's $elemhide exception turns off all hiding here.";
}

/** A page's rules as the tracer and the log show them. */
export function reportOn(selection: Selection, pages: PageRules): PageRulesReport {
  const noteOf = (rule: ActiveRule): PageRuleNote => ({
    kind: rule.deed.kind,
    ...pages.originOf(rule),
    text: rule.text,
  });
  return {
    off: whatIsOff(selection.hiding),
    rules: selection.rules.map(noteOf),
    generic: pages.countGeneric(selection),
    lifted: selection.lifted.map(({ rule, by }) => ({ rule: noteOf(rule), by: pages.originOf(by) })),
  };
}

export function reportOff(why: string): PageRulesReport {
  return { off: why, rules: [], generic: [], lifted: [] };
}
