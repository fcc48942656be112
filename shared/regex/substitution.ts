import type { Pattern } from './ast.ts';
import type { Risk } from './backtracking.ts';
import { endOf, type Match, type Matcher } from './matcher.ts';
import { withOptionLetters } from './options.ts';
import { Prefilter } from './prefilter.ts';
import { createMatcher, readPattern, riskOf } from './program.ts';
import { lookBackOf, mayReadToTheEnd, OpenEnds } from './reach.ts';
import { expand, type ReplacementPart } from './replacement.ts';
import { type Edit, WorkingText } from './working-text.ts';

/** On a header or a URL, running the pattern is as quick as looking for its literals. */
const MIN_PREFILTERED_LENGTH = 256;

/** What a job keeps from one piece of a body to the next. */
export interface Carry {
  /** The bytes in front of `held` that the pattern may look back at. They have been passed on. */
  before: string;
  /** Not passed on yet, because a match may start here and go on in the next piece. */
  held: string;
  /** A job without the option `g` has had its match. */
  isDone: boolean;
}

/** The pattern of a job, with its options. All that running it takes is built when first needed. */
export class Substitution {
  readonly source: string;
  readonly groupCount: number;
  readonly mayReadToTheEnd: boolean;
  private readonly flags: string;
  private prefilter: Prefilter | undefined;
  private matcher: Matcher | undefined;
  private reach: { readonly openEnds: OpenEnds; readonly lookBack: number } | undefined;

  /** Throws a RegexError. */
  constructor(source: string, flags: string) {
    this.source = source;
    this.flags = flags;
    const { root, groupCount } = this.parse();
    this.groupCount = groupCount;
    this.mayReadToTheEnd = mayReadToTheEnd(root);
  }

  risk(replacement: readonly ReplacementPart[]): Risk {
    return riskOf(this.parse().root, groupsIn(replacement));
  }

  /** Replaces matches in `body` and counts them. Each call must pass a replacement that names the same groups. */
  apply(body: WorkingText, replacement: readonly ReplacementPart[]): number {
    const { edits, hits } = this.findEdits(body, replacement, 0, []);
    body.apply(edits);
    return hits;
  }

  /** As `apply`, for one piece of a body. It leaves in `body` what can be passed on, and the rest in `carry`. */
  applyToPiece(body: WorkingText, replacement: readonly ReplacementPart[], carry: Carry, isLast: boolean): number {
    if (carry.isDone) return 0;
    const { openEnds, lookBack } = this.reachOfPattern();
    const from = carry.before.length;
    if (from + carry.held.length > 0) body.apply([{ start: 0, end: 0, text: carry.before + carry.held }]);
    const { text } = body;
    const { edits, hits, settledTo } = this.findEdits(body, replacement, from, isLast ? [] : openEnds.find(text));
    carry.isDone = hits > 0 && !this.flags.includes('g');
    const cut = carry.isDone ? text.length : settledTo;
    carry.before = text.slice(Math.max(0, cut - lookBack), cut);
    carry.held = text.slice(cut);
    if (from > 0) edits.unshift({ start: 0, end: from, text: '' });
    if (cut < text.length) edits.push({ start: cut, end: text.length, text: '' });
    body.apply(edits);
    return hits;
  }

  /** Whether the subject is short and has no match. That holds for most headers, and is told without making garbage. */
  missesLine(subject: string, replacement: readonly ReplacementPart[]): boolean {
    return subject.length < MIN_PREFILTERED_LENGTH && this.matcherFor(replacement).search(subject, 0) === null;
  }

  /** With a gram filter most jobs never get as far as matching, so `isOneOfMany` prepares only what comes before that. */
  warmUp(replacement: readonly ReplacementPart[], isOneOfMany: boolean): void {
    this.prefilter ??= new Prefilter(this.parse().root);
    if (isOneOfMany) return;
    this.candidates(new WorkingText('', 1));
    this.matcherFor(replacement);
  }

  /** Stops at the first of `openStarts`, which are in falling order, at which it would have to try a match. */
  private findEdits(
    body: WorkingText,
    replacement: readonly ReplacementPart[],
    start: number,
    openStarts: number[],
  ): { edits: Edit[]; hits: number; settledTo: number } {
    const subject = body.text;
    const firstOpenFrom = (position: number): number => {
      while ((openStarts.at(-1) ?? Infinity) < position) openStarts.pop();
      return openStarts.at(-1) ?? Infinity;
    };
    const edits: Edit[] = [];
    let hits = 0;
    let open = firstOpenFrom(start);
    const candidates = subject.length < MIN_PREFILTERED_LENGTH && !body.hasGrams ? undefined : this.candidates(body);
    if (candidates?.length !== 0) {
      const matcher = this.matcherFor(replacement);
      const find = candidates
        ? finderAmong(candidates, matcher, subject)
        : (from: number) => matcher.search(subject, from);
      const global = this.flags.includes('g');
      for (let match = find(start); match && match.index < open; ) {
        hits++;
        const end = endOf(match);
        const text = expand(replacement, match, matcher, subject);
        if (text !== match[0]) edits.push({ start: match.index, end, text });
        const next = Math.max(end, match.index + 1);
        open = firstOpenFrom(next);
        match = global ? find(next) : null;
      }
    }
    return { edits, hits, settledTo: Math.min(open, subject.length) };
  }

  private reachOfPattern(): { readonly openEnds: OpenEnds; readonly lookBack: number } {
    if (!this.reach) {
      const { root } = this.parse();
      this.reach = { openEnds: new OpenEnds(root), lookBack: lookBackOf(root) };
    }
    return this.reach;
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
