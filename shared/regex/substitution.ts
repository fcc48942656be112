import type { Pattern } from './ast.ts';
import type { Risk } from './backtracking.ts';
import { endOf, type Match, type Matcher } from './matcher.ts';
import { withOptionLetters } from './options.ts';
import { Prefilter } from './prefilter.ts';
import { createMatcher, readPattern, riskOf } from './program.ts';
import { expand, type ReplacementPart } from './replacement.ts';
import { type Edit, WorkingText } from './working-text.ts';

/** On a header or a URL, running the pattern is as quick as looking for its literals. */
const MIN_PREFILTERED_LENGTH = 256;

/** The pattern of a job, with its options. All that running it takes is built when first needed. */
export class Substitution {
  readonly source: string;
  readonly groupCount: number;
  private readonly flags: string;
  private prefilter: Prefilter | undefined;
  private matcher: Matcher | undefined;

  /** Throws a RegexError. */
  constructor(source: string, flags: string) {
    this.source = source;
    this.flags = flags;
    this.groupCount = this.parse().groupCount;
  }

  risk(replacement: readonly ReplacementPart[]): Risk {
    return riskOf(this.parse().root, groupsIn(replacement));
  }

  /** Replaces matches in `body` and counts them. Each call must pass a replacement that names the same groups. */
  apply(body: WorkingText, replacement: readonly ReplacementPart[]): number {
    const subject = body.text;
    const candidates = subject.length < MIN_PREFILTERED_LENGTH ? undefined : this.candidates(body);
    if (candidates?.length === 0) return 0;
    const matcher = this.matcherFor(replacement);
    const find = candidates
      ? finderAmong(candidates, matcher, subject)
      : (from: number) => matcher.search(subject, from);
    const global = this.flags.includes('g');
    const edits: Edit[] = [];
    let hits = 0;
    for (let match = find(0); match; ) {
      hits++;
      const end = endOf(match);
      const text = expand(replacement, match, matcher, subject);
      if (text !== match[0]) edits.push({ start: match.index, end, text });
      match = global ? find(Math.max(end, match.index + 1)) : null;
    }
    body.apply(edits);
    return hits;
  }

  /** Whether the subject is short and has no match. That holds for most headers, and is told without making garbage. */
  missesLine(subject: string, replacement: readonly ReplacementPart[]): boolean {
    return subject.length < MIN_PREFILTERED_LENGTH && this.matcherFor(replacement).search(subject, 0) === null;
  }

  warmUp(replacement: readonly ReplacementPart[]): void {
    this.candidates(new WorkingText('', 1));
    this.matcherFor(replacement);
  }

  private matcherFor(replacement: readonly ReplacementPart[]): Matcher {
    this.matcher ??= createMatcher(this.parse(), groupsIn(replacement));
    return this.matcher;
  }

  private candidates(body: WorkingText): readonly number[] | undefined {
    this.prefilter ??= new Prefilter(this.parse().root);
    return this.prefilter.candidates(body);
  }

  private parse(): Pattern {
    return readPattern(this.source, withOptionLetters({}, this.flags, true));
  }
}

function groupsIn(replacement: readonly ReplacementPart[]): number[] {
  return replacement.filter((part) => typeof part === 'number');
}

/** Searches as the matcher would, but tries only the given positions, each once. */
function finderAmong(positions: readonly number[], matcher: Matcher, subject: string): (from: number) => Match | null {
  let next = 0;
  return (from) => {
    while (next < positions.length) {
      const position = positions[next++] ?? -1;
      const match = position >= from && matcher.matchAt(subject, position);
      if (match) return match;
    }
    return null;
  };
}
