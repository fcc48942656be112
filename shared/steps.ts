/** Long work that pauses now and then, so that a caller with other duties can do them in between. */
export type Steps<Result> = Generator<void, Result, void>;

/** How many lines or patterns one step handles: a few milliseconds' worth. */
export const ITEMS_PER_STEP = 256;

export function runSteps<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
