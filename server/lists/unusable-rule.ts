// How the readers of all kinds of rule give up on a line.

/** Why a line is not applied, as a short phrase for the user, such as "the option popunder is unknown". */
export type SkipReason = string;

export interface Skipped {
  readonly skipped: SkipReason;
}

/** One reason for all such rules, since one switch mends them all. */
export const NEEDS_TRUST: SkipReason = 'it runs only from a list that you trust';

class UnusableRule extends Error {}

const MAX_QUOTED_LENGTH = 40;
const MAX_EXPRESSION_LENGTH = 4096;

/** Ends the reading of one rule. */
export function refuse(reason: SkipReason): never {
  throw new UnusableRule(reason);
}

/** What `read` gives, or the reason with which it refuses its rule. */
export function orSkipped<Result>(read: () => Result): Result | Skipped {
  try {
    return read();
  } catch (error) {
    if (error instanceof UnusableRule) return { skipped: error.message };
    throw error;
  }
}

/** A name from a rule, short enough for a reason. */
export function excerpt(text: string): string {
  return text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
}

export function checkedRegExp(source: string, flags = ''): RegExp {
  // V8 finds out only at the first match that an expression is too large for it.
  if (source.length > MAX_EXPRESSION_LENGTH) refuse('its regular expression is too long');
  try {
    return new RegExp(source, flags);
  } catch {
    return refuse('its regular expression is not valid');
  }
}
