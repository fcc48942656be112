import { assessRisk } from './backtracking.ts';
import { emit, prunesAsAtomicGroups } from './emit.ts';
import { requiredLiterals } from './literals.ts';
import { type PcreOptions, parsePattern } from './parse.ts';

export { RegexError } from './error.ts';
export type { PcreOptions } from './parse.ts';

export interface Pcre {
  /** Lower-case text that every match contains: of each inner list, at least one member occurs. */
  readonly requiredLiterals: readonly (readonly string[])[];
  /** The longest subject on which even the worst case takes only about 10 ms. */
  readonly safeLength: number;
  /** True where the worst case is exponential. */
  readonly exponential: boolean;
  test(subject: string): boolean;
}

/** Compiles a PCRE pattern for subjects held as latin1 strings. Throws a RegexError. */
export function compilePcre(source: string, options: PcreOptions = {}): Pcre {
  const root = prunesAsAtomicGroups(parsePattern(source, options).root);
  const expression = new RegExp(emit(root).source);
  return { requiredLiterals: requiredLiterals(root), ...assessRisk(root), test: (subject) => expression.test(subject) };
}
