import type { Risk } from './backtracking.ts';
import { RegexError } from './error.ts';
import { type JobParts, splitJob } from './job-syntax.ts';
import { type JobVariables, pasteEscaped, pasteIntoPattern, pasteVerbatim } from './job-variables.ts';
import { parseReplacement, type ReplacementPart } from './replacement.ts';
import { Substitution } from './substitution.ts';
import { WorkingText } from './working-text.ts';

export type { JobVariables } from './job-variables.ts';

export interface JobResult {
  text: string;
  hits: number;
}

export interface Job extends Risk {
  readonly source: string;
  /** True for a job with the option `D`, whose result depends on the variables. */
  readonly dynamic: boolean;
  run(subject: string, variables?: JobVariables): JobResult;
}

/** Stands for each variable while a dynamic job is checked and its risk is judged. */
const SAMPLE_VARIABLES = variablesAll('x'.repeat(64));
const NO_VARIABLES = variablesAll('');

/** Compiles `s@pattern@replacement@flags`. Throws a RegexError. */
export function compileJob(command: string): Job {
  return new CompiledJob(command);
}

/** Builds now what the job would build when first run on a body. Unlike a run, this is sure to end. */
export function warmUp(job: Job): void {
  if (job instanceof CompiledJob) job.warmUp();
}

/**
 * Runs jobs in order over one body, sharing searches between them, so one call for all filters beats a call for each.
 * `onJob` is called before each job with its index.
 */
export function runJobs(
  jobs: readonly Job[],
  subject: string,
  variables: JobVariables,
  onJob?: (index: number) => void,
): { text: string; hits: number[] } {
  const body = new WorkingText(subject, jobs.length);
  const hits = jobs.map((job, index) => {
    onJob?.(index);
    if (job instanceof CompiledJob) return job.applyTo(body, variables);
    const result = job.run(body.text, variables);
    body.apply([{ start: 0, end: body.text.length, text: result.text }]);
    return result.hits;
  });
  return { text: body.text, hits };
}

function variablesAll(value: string): JobVariables {
  return { url: value, path: value, host: value, origin: value, 'listen-address': value };
}

/** A job with its variables pasted in. */
interface BoundJob {
  readonly substitution: Substitution;
  readonly replacement: readonly ReplacementPart[];
}

class CompiledJob implements Job {
  readonly source: string;
  readonly dynamic: boolean;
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

  applyTo(body: WorkingText, variables: JobVariables): number {
    const bound = this.dynamic ? this.bindIfValid(variables) : this.checked;
    return bound ? bound.substitution.apply(body, bound.replacement) : 0;
  }

  warmUp(): void {
    this.checked.substitution.warmUp(this.checked.replacement);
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
