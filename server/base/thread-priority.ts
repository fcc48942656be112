import { getPriority, setPriority } from 'node:os';

const LOWEST = 19;

/** Makes the calling thread give way to the one that serves requests. Only Linux has priorities for single threads. */
export function lowerThreadPriority(steps: number): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.min(getPriority() + steps, LOWEST));
  } catch {
    // A sandbox may forbid it, and the thread works all the same.
  }
}
