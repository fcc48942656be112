import type { Procedure } from '../../../shared/page/procedure.ts';
import { compileProcedure } from './chain.ts';
import { catchUpLater, runOnChanges } from './changes.ts';
import { now } from './natives.ts';

/** A rule that takes longer sits out some passes, so that it does not slow the others. */
const SLOW_MILLISECONDS = 8;
const SLOW_REST_FACTOR = 50;
const PASS_MILLISECONDS = 30;

function quietly<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    // A selector that this browser refuses must stop no other, and must not show in the page's error reports.
    return undefined;
  }
}

function paced(run: () => void): (revision: number) => void {
  let restsUntil = 0;
  let seen = -1;
  return (revision) => {
    if (revision === seen) return;
    const start = now();
    if (start < restsUntil) return catchUpLater();
    seen = revision;
    quietly(run);
    const spent = now() - start;
    if (spent > SLOW_MILLISECONDS) restsUntil = start + spent * SLOW_REST_FACTOR;
  };
}

/** Keeps the rules applied as the page changes. The operators and actions that they name must be enrolled. */
export default function follow(...procedures: Procedure[]): void {
  const rules = procedures.flatMap((procedure) => quietly(() => paced(compileProcedure(procedure))) ?? []);
  runOnChanges((revision) => {
    const deadline = now() + PASS_MILLISECONDS;
    let done = 0;
    while (done < rules.length && now() < deadline) rules[done++]?.(revision);
    // Those that had no turn come first in the next pass.
    if (done < rules.length) catchUpLater();
    rules.push(...rules.splice(0, done));
  });
}
