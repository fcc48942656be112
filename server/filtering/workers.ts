import { type JobVariables, NO_VARIABLES } from '../../shared/regex/job-variables.ts';
import type { Carries } from '../../shared/regex/run-jobs.ts';
import { MANY_JOBS } from '../../shared/rules/filter-set.ts';
import type { Filter } from '../../shared/syntax/filter-file.ts';
import { asBuffer } from '../base/as-buffer.ts';
import { MAX_QUICK_BYTES, QuickLane } from './quick-lane.ts';
import { SlowLane } from './slow-lane.ts';
import type { Done, JobSource, Stopped, Task } from './tasks.ts';

export interface FilterResult {
  /** The very buffer that was given, where that is a whole body and no job matched. */
  readonly body: Buffer;
  /** For each filter, how often its jobs matched. */
  readonly hits: readonly number[];
  readonly carries?: Carries;
}

function hitsByFilter(filters: readonly Filter[], hitsByJob: readonly number[]): number[] {
  let next = 0;
  return filters.map(({ jobs }) => {
    const own = hitsByJob.slice(next, next + jobs.length);
    next += jobs.length;
    return own.reduce((sum, hits) => sum + hits, 0);
  });
}

function describeStop(filters: readonly Filter[], { job, cause }: Stopped, seconds: number): string {
  const jobs = filters.flatMap(({ name, jobs }) => jobs.map(({ file, line }) => `${file}:${line}: a job of "${name}"`));
  return `${jobs[job ?? -1] ?? 'filtering'} failed: ${cause ?? `it took over ${seconds} s (filter-timeout)`}`;
}

function sourcesOf({ jobs }: Filter): JobSource[] {
  return jobs.map(({ job, isForMarkup }) => ({ command: job.source, isForMarkup }));
}

/** Runs a task, and again with its jobs where the thread that got it does not know them. */
async function withJobs<Result>(
  filters: readonly Filter[],
  task: Task,
  run: (task: Task) => Promise<NoInfer<Result> | 'send the jobs'>,
): Promise<Result> {
  let answer = await run(task);
  while (answer === 'send the jobs') answer = await run({ ...task, sources: filters.map(sourcesOf) });
  return answer;
}

/**
 * Threads for running jobs, which has no bound on its time; they start on first use. Work gets a short slice in the
 * quick lane, and what needs more starts again in the slow one, so a job that never ends holds up no other page.
 * With the slow lane alone, pages for 32 connections are half as fast and take twice the memory.
 */
export class FilterWorkers {
  readonly #quick = new QuickLane();
  readonly #slow = new SlowLane({ betweenStarts: 300, idle: 10_000 });
  /** Many jobs would not finish within a slice, and take seconds to compile. */
  readonly #forManyJobs = new SlowLane({ betweenStarts: 5000, idle: 12 * 3_600_000 });
  readonly #ids = new WeakMap<Filter, number>();
  #lastId = 0;

  /**
   * Runs the filters in order, on a whole body or on its next `piece`.
   * Rejects with an error that names the job where one fails or time runs out.
   */
  async filter(
    filters: readonly Filter[],
    body: Buffer,
    variables: JobVariables,
    seconds: number,
    piece?: Task['piece'],
  ): Promise<FilterResult> {
    const task: Task = { filterIds: filters.map((each) => this.#idOf(each)), body, variables, piece };
    const hasManyJobs = filters.reduce((sum, { jobs }) => sum + jobs.length, 0) > MANY_JOBS;
    const mayBeQuick = body.length <= MAX_QUICK_BYTES && !hasManyJobs;
    const slowLane = hasManyJobs ? this.#forManyJobs : this.#slow;
    const quick = mayBeQuick
      ? await withJobs<Done | 'too slow'>(filters, task, (each) => this.#quick.run(each))
      : 'too slow';
    const done =
      quick === 'too slow'
        ? await withJobs<Done | Stopped>(filters, task, (each) => slowLane.run(each, seconds))
        : quick;
    if (!('hits' in done)) throw new Error(describeStop(filters, done, seconds));
    return {
      body: done.body ? asBuffer(done.body) : body,
      hits: hitsByFilter(filters, done.hits),
      carries: done.carries,
    };
  }

  /** Compiles the filters of many jobs now, so that the first page need not wait for that. */
  prepare(filters: readonly Filter[]): void {
    const long = filters.filter((filter) => filter.jobs.length > MANY_JOBS && !this.#ids.has(filter));
    // Whatever goes wrong here goes wrong for the first page too, and is reported then.
    if (long.length > 0) this.filter(long, Buffer.alloc(0), NO_VARIABLES, 1).catch(() => undefined);
  }

  async close(): Promise<void> {
    await Promise.all([this.#quick.close(), this.#slow.close(), this.#forManyJobs.close()]);
  }

  #idOf(filter: Filter): number {
    const id = this.#ids.get(filter) ?? ++this.#lastId;
    this.#ids.set(filter, id);
    return id;
  }
}
