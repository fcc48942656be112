import { explainPattern } from '../../../../shared/rules/explain-pattern.ts';
import { parsePattern } from '../../../../shared/rules/pattern.ts';
import { findPatternMistake } from '../../../../shared/rules/pattern-mistakes.ts';
import { ParseError } from '../../../../shared/syntax/diagnostics.ts';
import { printPattern } from '../../../../shared/syntax/edit/patterns.ts';
import { EditError } from '../../../../shared/syntax/edit/raw-lines.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import { capitalised } from '../../../../shared/text/words.ts';

interface Judgement {
  /** With an error the file would not load; with a warning the pattern loads but matches nothing. */
  readonly level: 'fine' | 'warning' | 'error';
  readonly words: string;
}

/** What a pattern, given as bytes, matches, or what is wrong with it. */
export function judgePattern(pattern: string): Judgement {
  try {
    printPattern(pattern);
    const mistake = parsePattern(pattern).kind === 'url' ? findPatternMistake(pattern) : undefined;
    if (mistake) return { level: 'warning', words: capitalised(bytesToText(mistake.message)) };
    return { level: 'fine', words: explainPattern(pattern) };
  } catch (error) {
    if (!(error instanceof ParseError || error instanceof EditError)) throw error;
    return { level: 'error', words: capitalised(bytesToText(error.message)) };
  }
}

/** The patterns, where the file would load with them. Throws EditError. */
export function requireValid(patterns: readonly string[]): readonly string[] {
  if (patterns.length === 0) throw new EditError('Type or paste at least one pattern.');
  const bad = patterns.find((pattern) => judgePattern(pattern).level === 'error');
  if (bad !== undefined) throw new EditError(`${bytesToText(bad)}: ${judgePattern(bad).words}`);
  return patterns;
}
