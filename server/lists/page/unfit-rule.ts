import type { SkipReason } from '../compile/rule-place.ts';

/** Ends the reading of one rule. */
export class UnfitRule extends Error {}

const MAX_QUOTED_LENGTH = 40;

export function refuse(reason: SkipReason): never {
  throw new UnfitRule(reason);
}

/** A name from a rule, short enough for a reason. */
export function excerpt(text: string): string {
  return text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
}

export function checkRegex(source: string, flags = ''): void {
  try {
    new RegExp(source, flags);
  } catch {
    refuse('a regular expression is not valid');
  }
}
