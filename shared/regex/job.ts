import type { Risk } from './backtracking.ts';
import { RegexError } from './error.ts';
import {
  type JobVariables,
  NO_VARIABLES,
  pasteEscaped,
  pasteIntoPattern,
  pasteVerbatim,
  variablesAll,
} from './job-variables.ts';
import { parseReplacement, type ReplacementPart } from './replacement.ts';
import { type Carry, Substitution } from './substitution.ts';
import { WorkingText } from './working-text.ts';

interface JobParts {
  readonly pattern: string;
  readonly replacement: string;
  readonly flags: string;
}

/** Splits `s@pattern@replacement@flags`. An escaped delimiter loses its backslash, whatever it then means. */
function splitJob(command: string): JobParts {
  const delimiter = command.charAt(1);
  const parts: string[] = [];
  let part = '';
  for (let at = 2; at < command.length; at++) {
    const character = command.charAt(at);
    if (character === delimiter) {
      parts.push(part);
      part = '';
    } else if (character === '\\') {
      const escaped = command.charAt(++at);
      part += escaped === delimiter ? escaped : character + escaped;
    } else {
      part += character;
    }
  }
  const [pattern, replacement] = parts;
  if (pattern === undefined || replacement === undefined) {
    throw new RegexError('a job must have the form s/pattern/replacement/options');
  }
  if (parts.length > 2) throw new RegexError(`the job has more than three of its delimiter "${delimiter}"`);
  return { pattern, replacement, flags: part };
}

export type { JobVariables } from './job-variables.ts';

export interface JobResult {
  text: string;
  hits: number;
}

/** Where a piece stands in its body, for one job. */
interface Piece {
  readonly carry: Carry;
  readonly isLast: boolean;
}

export interface Job extends Risk {
  readonly source: string;
  /** True for a job with the option `D`, whose result depends on the variables. */
  readonly dynamic: boolean;
  /** It cannot work piece by piece, as a match may take in all the rest of a body, or its replacement does. */
  readonly needsWholeBody: boolean;
  run(subject: string, variables?: JobVariables): JobResult;
  /** Replaces the matches in a body and counts them. With `piece`, the body is just that. */
  applyTo(body: WorkingText, variables: JobVariables, piece?: Piece): number;
  /** Builds now what the job would build when first run on a body. Unlike a run, this is sure to end. */
  warmUp(isOneOfMany: boolean): void;
}

/** Stands for each variable while a dynamic job is checked and its risk is judged. */
const SAMPLE_VARIABLES = variablesAll('x'.repeat(64));

/** Compiles `s@pattern@replacement@flags`. Throws a RegexError. */
export function compileJob(command: string): Job {
  return new CompiledJob(command);
}

/** A job with its variables pasted in. */
interface BoundJob {
  readonly substitution: Substitution;
  readonly replacement: readonly ReplacementPart[];
}

class CompiledJob implements Job {
  readonly source: string;
  readonly dynamic: boolean;
  readonly needsWholeBody: boolean;
  private readonly parts: JobParts;
  private readonly checked: BoundJob;
  /** A dynamic pattern often comes out as it did the last time, and then need not be compiled again. */
  private latest: Substitution | undefined;
  private knownRisk: Risk | undefined;

  constructor(source: string) {
    this.source = source;
    this.parts = splitJob(source);
    this.dynamic = this.parts.flags.includes('D');
    this.checked = this.bind(SAMPLE_VARIABLES);
    const { substitution, replacement } = this.checked;
    this.needsWholeBody = substitution.mayReadToTheEnd || replacement.some((part) => typeof part === 'object');
  }

  get safeLength(): number {
    return this.risk().safeLength;
  }

  get exponential(): boolean {
    return this.risk().exponential;
  }

  run(subject: string, variables = NO_VARIABLES): JobResult {
    const { substitution, replacement } = this.checked;
    if (!this.dynamic && substitution.missesLine(subject, replacement)) return { text: subject, hits: 0 };
    const body = new WorkingText(subject, 1);
    const hits = this.applyTo(body, variables);
    return { text: body.text, hits };
  }

  applyTo(body: WorkingText, variables: JobVariables, piece?: Piece): number {
    const bound = this.dynamic ? this.bindIfValid(variables) : this.checked;
    if (!bound) return 0;
    const { substitution, replacement } = bound;
    if (!piece) return substitution.apply(body, replacement);
    return substitution.applyToPiece(body, replacement, piece.carry, piece.isLast);
  }

  warmUp(isOneOfMany: boolean): void {
    this.checked.substitution.warmUp(this.checked.replacement, isOneOfMany);
  }

  private risk(): Risk {
    this.knownRisk ??= this.checked.substitution.risk(this.checked.replacement);
    return this.knownRisk;
  }

  /** A value can spoil a pattern, as an empty one does `($path+)`. The job then sits this request out, as in Privoxy. */
  private bindIfValid(variables: JobVariables): BoundJob | undefined {
    try {
      return this.bind(variables);
    } catch (error) {
      if (error instanceof RegexError) return undefined;
      throw error;
    }
  }

  private bind(variables: JobVariables): BoundJob {
    const { pattern, replacement, flags } = this.parts;
    const source = this.dynamic ? pasteIntoPattern(pattern, variables) : pattern;
    const substitution = this.latest?.source === source ? this.latest : new Substitution(source, flags);
    this.latest = substitution;
    const verbatim = flags.includes('T');
    const paste = verbatim ? pasteVerbatim : pasteEscaped;
    const text = this.dynamic ? paste(replacement, variables) : replacement;
    return { substitution, replacement: verbatim ? [text] : parseReplacement(text, substitution.groupCount) };
  }
}
