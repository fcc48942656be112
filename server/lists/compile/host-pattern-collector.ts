import { textToBytes } from '../../../shared/text/bytes.ts';
import { certainLiterals, readPcre } from '../expressions.ts';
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
    const pcre = readPcre(pattern.regex);
    if (!pcre) return 'its regular expression is not valid';
    const [literal = ''] = certainLiterals(pcre);
    this.patterns.push({
      list,
      line,
      text,
      regex: textToBytes(pattern.regex),
      literal,
      isException: pattern.isException,
    });
    return undefined;
  }
}
