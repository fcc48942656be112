import type { Origin } from '../syntax/diagnostics.ts';

/**
 * Runs a match that might backtrack without end. It gives undefined where it had to give up, and `origin` tells
 * whom to blame. Stopping a match takes the platform's help, so the server supplies the real one.
 */
export type RegexGuard = <Result>(match: () => Result, origin: Origin) => Result | undefined;

export const unguarded: RegexGuard = (match) => match();
