import { type NetworkRule, PAGE_PARTS } from './rule.ts';

/** All but the types that it names, however the rule was spelled. A rule that names none differs from all that do. */
function identityOf(rule: NetworkRule): string {
  const { pattern, regexFlags, isException, isImportant, isThirdParty, isOtherHost } = rule;
  const { from, to, methods, header, address, modifier, types, negatedTypes = 0 } = rule;
  const namesNoType = ((types | negatedTypes) & PAGE_PARTS) === PAGE_PARTS;
  const flags = [namesNoType, negatedTypes, regexFlags, isException, isImportant, isThirdParty, isOtherHost];
  return JSON.stringify([pattern, flags, from, to, methods, header, address, modifier]);
}

/** A rule for all URLs on some sites can be taken back site by site. */
function bySite<Rule extends NetworkRule>(rule: Rule): Rule[] {
  const { pattern, from, to, methods, modifier } = rule;
  const isForSites = /^(\|https?:(\/\/)?)?$/.test(pattern) && !to && !methods && !modifier;
  if (!isForSites || !from || from.some((entry) => /^[~/]/.test(entry))) return [rule];
  return from.map((site) => ({ ...rule, from: [site] }));
}

/** Takes from each rule the types that a `badfilter` rule names with the same pattern and options. */
export function withoutBadFilters<Rule extends NetworkRule>(
  rules: readonly Rule[],
  bad: readonly NetworkRule[],
): Rule[] {
  const patterns = new Set(bad.map(({ pattern }) => pattern));
  const cancelled = new Map<string, number>();
  for (const rule of bad.flatMap(bySite)) {
    cancelled.set(identityOf(rule), (cancelled.get(identityOf(rule)) ?? 0) | rule.types);
  }
  const cancelledOf = (rule: Rule): number => (cancelled.get(identityOf(rule)) ?? 0) & rule.types;
  return rules.flatMap((rule) => {
    const parts = patterns.has(rule.pattern) ? bySite(rule) : [];
    if (!parts.some(cancelledOf)) return [rule];
    const untouched = parts.filter((part) => !cancelledOf(part)).flatMap(({ from }) => from ?? []);
    const narrowed = parts.filter(cancelledOf).map((part) => ({ ...part, types: part.types & ~cancelledOf(part) }));
    return [...(untouched.length > 0 ? [{ ...rule, from: untouched }] : []), ...narrowed.filter(({ types }) => types)];
  });
}
