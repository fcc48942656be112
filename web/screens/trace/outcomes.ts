import type { ActionName } from '../../../shared/actions/catalogue.ts';
import type { TraceMatch, TraceStep } from '../../../shared/api/trace.ts';

/** What one section said about an action. */
export interface Say {
  readonly text: string;
  /** The section's place in the trace, from 1. */
  readonly number: number;
  readonly match: TraceMatch | undefined;
}

interface Outcome {
  readonly action: ActionName;
  readonly winners: Say[];
  /** Earlier sections that wanted something else. */
  readonly losers: Say[];
}

/** Who had the last word on each action that some section switched on. */
export function outcomesOf(steps: readonly TraceStep[]): Outcome[] {
  const says = steps.flatMap(({ words, matches }, index) =>
    words.map((word) => ({ ...word, number: index + 1, match: matches.at(-1) })),
  );
  const wanted = new Set(says.filter(({ text }) => text.startsWith('+')).map(({ action }) => action));
  return [...wanted].sort().map((action) => {
    const all = says.filter((say) => say.action === action);
    const winners = all.filter(({ overriddenBy }) => overriddenBy === undefined);
    const losers = all.filter(({ text }) => !winners.some((winner) => winner.text === text));
    return { action, winners, losers };
  });
}
