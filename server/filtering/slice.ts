import { openSync, readSync } from 'node:fs';
import { withinTime } from '../base/time-limit.ts';

const MAX_ATTEMPTS = 3;
/** Work that got less of a slice than this, in all, was held up rather than slow. */
const FAIR_SHARE = 0.25;

function openThreadStatistics(): number | undefined {
  try {
    return openSync('/proc/thread-self/schedstat', 'r');
  } catch {
    return undefined;
  }
}

const statistics = openThreadStatistics();
const line = Buffer.alloc(64);

/** How long this thread has run on a processor. Only Linux tells; elsewhere the clock stands in. */
function runningMilliseconds(): number {
  if (statistics === undefined) return performance.now();
  const length = readSync(statistics, line, 0, line.length, 0);
  return Number.parseInt(line.toString('latin1', 0, length), 10) / 1e6;
}

/** As `withinTime`, but work gets another slice where a busy machine hardly let it run. */
export function withinFairSlice<Answer>(milliseconds: number, work: () => Answer): Answer | undefined {
  const start = runningMilliseconds();
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const answer = withinTime(milliseconds, work);
    if (answer !== undefined) return answer;
    if (runningMilliseconds() - start >= milliseconds * FAIR_SHARE) break;
  }
  return undefined;
}
