import { type MarkupCarry, splitMarkup } from '../page/markup-runs.ts';
import type { Job, JobVariables } from './job.ts';
import type { Carry } from './substitution.ts';
import { WorkingText } from './working-text.ts';

export interface ListedJob {
  readonly job: Job;
  readonly isForMarkup: boolean;
}

/** What a list of jobs keeps from one piece of a body to the next, by the jobs' positions. Plain data, for any thread. */
export interface Carries {
  readonly jobs: Carry[];
  /** Each stretch of jobs for markup has one, at the position of its first. */
  readonly markup: (MarkupCarry | undefined)[];
}

export interface RunOptions {
  readonly variables: JobVariables;
  /** Left out where the text is a whole body. Its carries are brought up to date. */
  readonly piece?: { readonly carries: Carries; readonly isLast: boolean };
  /** Called before each job with its position. */
  readonly onJob?: (index: number) => void;
}

export interface JobsResult {
  readonly text: string;
  /** For each job, how often it matched. */
  readonly hits: number[];
}

export function noCarries(): Carries {
  return { jobs: [], markup: [] };
}

/** The text that the jobs have taken in and not passed on, in the order of the body. */
export function heldText({ jobs, markup }: Carries): string {
  return jobs.reduce((later, { held }, index) => held + (markup[index]?.held ?? '') + later, '');
}

class JobRun {
  readonly hits: number[];
  private readonly jobs: readonly ListedJob[];
  private readonly options: RunOptions;
  private readonly carries: Carries;

  constructor(jobs: readonly ListedJob[], options: RunOptions) {
    this.hits = jobs.map(() => 0);
    this.jobs = jobs;
    this.options = options;
    this.carries = options.piece?.carries ?? noCarries();
  }

  run(subject: string): string {
    const { jobs, options } = this;
    let text = subject;
    for (let first = 0, end = 0; first < jobs.length; first = end) {
      const isForMarkup = jobs[first]?.isForMarkup;
      while (jobs[end]?.isForMarkup === isForMarkup) end++;
      text = isForMarkup ? this.applyToMarkup(first, end, text) : this.apply(first, end, text, options.piece?.isLast);
    }
    return text;
  }

  private applyToMarkup(first: number, end: number, text: string): string {
    const carry = this.carries.markup[first] ?? { within: '', held: '' };
    this.carries.markup[first] = carry;
    const runs = splitMarkup(text, carry, this.options.piece?.isLast ?? true);
    return runs.map((run) => (run.isMarkup ? this.apply(first, end, run.text, run.isClosed) : run.text)).join('');
  }

  /** `isLast` is undefined for a whole body. The jobs share their searches. */
  private apply(first: number, end: number, text: string, isLast: boolean | undefined): string {
    const { variables, onJob } = this.options;
    const body = new WorkingText(text, end - first);
    for (let index = first; index < end; index++) {
      onJob?.(index);
      const piece = isLast === undefined ? undefined : { carry: this.carryOf(index), isLast };
      const hits = this.jobs[index]?.job.applyTo(body, variables, piece) ?? 0;
      this.hits[index] = (this.hits[index] ?? 0) + hits;
    }
    return body.text;
  }

  private carryOf(index: number): Carry {
    const carry = this.carries.jobs[index] ?? { before: '', held: '', isDone: false };
    this.carries.jobs[index] = carry;
    return carry;
  }
}

/**
 * Runs jobs in order over a body, or over its next piece; however a body is split, the same bytes come out.
 * One call for all filters beats a call for each.
 */
export function runJobs(jobs: readonly ListedJob[], subject: string, options: RunOptions): JobsResult {
  const run = new JobRun(jobs, options);
  return { text: run.run(subject), hits: run.hits };
}
