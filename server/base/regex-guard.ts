import type { RegexGuard } from '../../shared/rules/regex-guard.ts';
import type { Log } from './log.ts';
import { withinTime } from './time-limit.ts';

const LIMIT_MILLISECONDS = 25;
/** For an expression that ran away lately, so that many such requests at once still hold nobody up. */
const SUSPECT_LIMIT_MILLISECONDS = 2;
const SUSPECT_FOR_MILLISECONDS = 10_000;
/** For the others just after one ran away, so that a request on which several do holds nobody up either. */
const WARY_LIMIT_MILLISECONDS = 5;
const WARY_FOR_MILLISECONDS = 100;
const MAX_TRIES = 4;

function busyMilliseconds(since: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(since);
  return (user + system) / 1000;
}

/** The limit is on the clock, so a match that was stopped while the machine ran other programs is tried again. */
function tryMatch<Result>(match: () => Result, limit: number): Result | undefined {
  const start = process.cpuUsage();
  try {
    for (let tries = 1; ; tries++) {
      const result = withinTime(limit, match);
      if (result !== undefined || tries === MAX_TRIES || busyMilliseconds(start) > limit / 2) return result;
    }
  } catch (error) {
    // The match ran out of memory for backtracking.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function createRegexGuard(log: Log): RegexGuard {
  const suspectUntil = new WeakMap<object, number>();
  let waryUntil = 0;
  return (match, origin) => {
    if (Date.now() < (suspectUntil.get(origin) ?? 0)) return tryMatch(match, SUSPECT_LIMIT_MILLISECONDS);
    const isWary = Date.now() < waryUntil;
    const result = tryMatch(match, isWary ? WARY_LIMIT_MILLISECONDS : LIMIT_MILLISECONDS);
    if (result !== undefined) return result;
    log.logger.warn(`${origin.file}:${origin.line}: this expression took too long and counts as not matching`);
    // Only the full limit shows that an expression runs away.
    if (isWary) return undefined;
    waryUntil = Date.now() + WARY_FOR_MILLISECONDS;
    suspectUntil.set(origin, Date.now() + SUSPECT_FOR_MILLISECONDS);
    return undefined;
  };
}
