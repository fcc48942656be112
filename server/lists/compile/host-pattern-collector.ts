import { compilePcre, RegexError } from '../../../shared/regex/pcre.ts';
import { textToBytes } from '../../../shared/text/bytes.ts';
import type { SkipReason } from '../unusable-rule.ts';
import type { HostPatternLine } from './host-pattern-lines.ts';
import type { RulePlace } from './rule-place.ts';

/** A regular expression for host names, and the line that it was made from. */
export interface HostPattern extends Pick<RulePlace, 'list' | 'line'>, Omit<HostPatternLine, 'fitsUrls'> {
  readonly text: string;
  /** Lower-case text that every matching name holds; it may be empty. */
  readonly literal: string;
}

/** They are tried one by one for each new host. */
const MAX_PATTERNS = 20_000;

export class HostPatternCollector {
  readonly patterns: HostPattern[] = [];

  add(text: string, pattern: Omit<HostPatternLine, 'fitsUrls'>, { list, line }: RulePlace): SkipReason | undefined {
    if (this.patterns.length >= MAX_PATTERNS) return 'the lists hold too many patterns for host names';
    const regex = textToBytes(pattern.regex);
    try {
      const { requiredLiterals } = compilePcre(regex, { ignoreCase: true });
      const certain = requiredLiterals.flatMap((choices) => (choices.length === 1 ? choices : []));
      const [literal = ''] = certain.sort((a, b) => b.length - a.length);
      this.patterns.push({ list, line, text, regex, literal, isException: pattern.isException });
      return undefined;
    } catch (error) {
      if (error instanceof RegexError) return 'its regular expression is not valid';
      throw error;
    }
  }
}
