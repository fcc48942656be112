import type { Node, Pattern } from './ast.ts';
import { assessRisk, type Risk } from './backtracking.ts';
import { withEarlyExit } from './early-exit.ts';
import { Interpreter } from './interpreter.ts';
import type { Matcher } from './matcher.ts';
import { NativeMatcher } from './native-matcher.ts';
import type { PcreOptions } from './options.ts';
import { parsePattern } from './parse.ts';
import { prunesAsAtomicGroups } from './prune.ts';
import { regExpFlags } from './regexp-fit.ts';

/** How many steps of backtracking each engine takes in about 10 ms. */
const NATIVE_STEPS = 8e6;
const INTERPRETED_STEPS = 2e5;

/** Parses a pattern into the tree that is analysed and run. Throws a RegexError. */
export function readPattern(source: string, options: PcreOptions): Pattern {
  const pattern = parsePattern(source, options);
  return source.includes('(*PRUNE)') ? { ...pattern, root: prunesAsAtomicGroups(pattern.root) } : pattern;
}

/** Picks the engine for a pattern, of whose captures the caller reads `wantedGroups`. */
export function createMatcher(pattern: Pattern, wantedGroups: readonly number[]): Matcher {
  const flags = regExpFlags(pattern.root, wantedGroups);
  if (flags === undefined) return new Interpreter({ ...pattern, root: withEarlyExit(pattern.root) });
  return new NativeMatcher(withEarlyExit(pattern.root), flags);
}

/** The worst case on the engine that `createMatcher` picks. */
export function riskOf(root: Node, wantedGroups: readonly number[]): Risk {
  const steps = regExpFlags(root, wantedGroups) === undefined ? INTERPRETED_STEPS : NATIVE_STEPS;
  return assessRisk(withEarlyExit(root), steps);
}
