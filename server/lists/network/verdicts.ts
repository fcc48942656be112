// What follows from the rules that match one request.

import type { ListedRequest } from './listed-request.ts';
import type { LoadedRule } from './loaded-rule.ts';
import { type ListedRule, type ModifierKind, TYPE } from './rule.ts';
import { type StandInName, standInNamed } from './stand-in-names.ts';
import { readRedirect } from './values.ts';

/** The types of a request for a page. */
export const PAGE = TYPE.main_frame | TYPE.pageByHost;
/** `sendBeacon` and a `fetch` with `no-cors` send the same headers. */
export const BEACON_OR_FETCH = TYPE.ping | TYPE.xhr;

/** Whether a matching rule holds whichever of its possible types the request has. */
function surelyHolds(rule: LoadedRule, request: ListedRequest): boolean {
  const shared = rule.types & request.types;
  if (shared === request.types) return true;
  if (request.types === PAGE) return shared === TYPE.main_frame || rule.endsAtHost(request);
  if (request.types !== BEACON_OR_FETCH) return false;
  // A lost beacon does no harm, but a lost form does. So a rule for beacons has to name their path.
  const { pattern } = rule.stored;
  const namesUrl = /[a-z\d]/i.test(pattern.replace(/^\|https?/, ''));
  return namesUrl && (shared === TYPE.xhr || !rule.endsAtHost(request));
}

/** The rule that blocks the request. `listed` is a whole host's, which is known to match. */
export function blockingRule(
  matches: readonly LoadedRule[],
  request: ListedRequest,
  listed?: ListedRule,
): ListedRule | undefined {
  const blocks = matches.filter((rule) => !rule.modifier && !rule.isException && surelyHolds(rule, request));
  const important = blocks.find((rule) => rule.isImportant);
  if (important) return important;
  return matches.some((rule) => rule.isException && !rule.modifier) ? undefined : (listed ?? blocks[0]);
}

/** One rule for each value that no exception lifts. */
export function modifiersOf(kind: ModifierKind, matches: readonly LoadedRule[], request: ListedRequest): LoadedRule[] {
  const ofKind = matches.filter((rule) => rule.modifier?.kind === kind);
  if (ofKind.length === 0) return ofKind;
  const lifted = new Set(ofKind.filter((rule) => rule.isException).map(modifierValue));
  const inForce = ofKind.filter((rule) => {
    // What is blocked anyway may have its stand-in on a guess.
    if (rule.isException || (kind !== 'redirect' && !surelyHolds(rule, request))) return false;
    return rule.isImportant || !(lifted.has('') || lifted.has(modifierValue(rule)));
  });
  const byValue = new Map(inForce.map((rule) => [modifierValue(rule), rule]));
  return [...byValue.values()].sort((a, b) => a.list - b.list || a.line - b.line);
}

export function modifierValue({ modifier }: LoadedRule): string {
  return modifier?.value ?? '';
}

/** For a blocked request. The highest priority wins, even that of `none`, and then the longer pattern. */
export function standInFor(
  matches: readonly LoadedRule[],
  request: ListedRequest,
): { name: StandInName; rule: LoadedRule } | undefined {
  const [best] = modifiersOf('redirect', matches, request)
    .map((rule) => ({ rule, ...readRedirect(modifierValue(rule)) }))
    .sort((a, b) => b.priority - a.priority || b.rule.stored.pattern.length - a.rule.stored.pattern.length);
  const name = best && standInNamed(best.name);
  return best && name && { name, rule: best.rule };
}
