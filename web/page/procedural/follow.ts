import type { Procedure } from '../../../shared/page/procedure.ts';
import { compileProcedure } from './chain.ts';
import { runLater, runOnChanges } from './changes.ts';
import { now } from './natives.ts';

/** A rule that takes longer sits out some passes, so that it does not slow the others. */
const SLOW_MILLISECONDS = 8;
const SLOW_REST_FACTOR = 50;

function quietly<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    // A selector that this browser refuses must stop no other, and must not show in the page's error reports.
    return undefined;
  }
}

/** Keeps the rules applied as the page changes. The operators and actions that they name must be enrolled. */
export default function follow(...procedures: Procedure[]): void {
  const rules = procedures.map((procedure) => ({ run: quietly(() => compileProcedure(procedure)), restsUntil: 0 }));
  runOnChanges(() => {
    for (const rule of rules) {
      const start = now();
      if (start < rule.restsUntil) runLater();
      else if (rule.run) {
        quietly(rule.run);
        const spent = now() - start;
        if (spent > SLOW_MILLISECONDS) rule.restsUntil = start + spent * SLOW_REST_FACTOR;
      }
    }
  });
}
