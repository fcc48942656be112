export interface History {
  /** When the server last gave or confirmed the copy. Missing where there is no copy. */
  readonly checkedAt?: number;
  readonly expiresInHours?: number;
  /** The attempts since then, all of which failed. */
  readonly failures?: { readonly count: number; readonly lastAt: number };
}

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const LIFETIME_HOURS = { shortest: 1, usual: 24, longest: 14 * 24 };
const LONGEST_RETRY = 4 * HOUR;

/** A list's own `Expires` is followed within bounds. After a failure the wait starts at a minute and doubles. */
export function nextCheckAt({ checkedAt, expiresInHours, failures }: History, now: number): number {
  if (failures) return Math.min(failures.lastAt, now) + Math.min(MINUTE * 2 ** (failures.count - 1), LONGEST_RETRY);
  // A check in the future was made under a wrong clock.
  if (checkedAt === undefined || checkedAt > now) return now;
  const { shortest, usual, longest } = LIFETIME_HOURS;
  return checkedAt + Math.min(Math.max(expiresInHours ?? usual, shortest), longest) * HOUR;
}
