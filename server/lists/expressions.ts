// What is worked out about the lists' regular expressions, in the thread that compiles them.

import { compilePcre, type Pcre, RegexError } from '../../shared/regex/pcre.ts';
import { textToBytes } from '../../shared/text/bytes.ts';

/** What PCRE reads otherwise than JavaScript, so that its findings would not hold. */
const DIALECT = /\\[aceghkopvzACEGHKNPQRVXZ]|\[\^?\]|\[:\^?[a-z]+:\]/;

/** Undefined where the expression is not valid. */
export function readPcre(source: string): Pcre | undefined {
  try {
    return compilePcre(textToBytes(source), { ignoreCase: true });
  } catch (error) {
    if (error instanceof RegexError) return undefined;
    throw error;
  }
}

/** For an expression in JavaScript's dialect. Undefined where it does not mean the same in PCRE. */
export function asPcre(source: string): Pcre | undefined {
  return DIALECT.test(source.replace(/\\[^a-zA-Z]/g, '_')) ? undefined : readPcre(source);
}

/** On longer text, one of these expressions in JavaScript's dialect might backtrack for long. */
export function safeLengthOf(sources: readonly string[], longestText: number): number {
  return Math.min(longestText, ...sources.map((source) => asPcre(source)?.safeLength ?? 0));
}

/** Lower-case texts that every match holds, the longest first. */
export function certainLiterals({ requiredLiterals }: Pcre): string[] {
  const certain = requiredLiterals.flatMap((choices) => (choices.length === 1 ? choices : []));
  return certain.sort((a, b) => b.length - a.length);
}
