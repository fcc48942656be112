import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Steps } from '../../shared/steps.ts';

/** A request needs four or five turns of the event loop, and waits for a slice in each. */
const SLICE_MILLISECONDS = 2;

/** Runs long work in short slices, so that requests are served in between. */
export async function runPolitely<Result>(steps: Steps<Result>): Promise<Result> {
  let sliceStart = performance.now();
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
    await nextTurn();
    sliceStart = performance.now();
  }
}
