import type { JobVariables } from '../../shared/regex/job-variables.ts';
import type { Filter } from '../../shared/syntax/filter-file.ts';
import { asBuffer } from '../base/as-buffer.ts';
import { causeOf } from '../base/system-error.ts';
import { MAX_QUICK_BYTES, QuickLane } from './quick-lane.ts';
import { SlowLane } from './slow-lane.ts';
import type { Done, FilterTask, ZstdTask } from './tasks.ts';

interface FilterResult {
  /** The very buffer that was given, where no job matched. */
  readonly body: Buffer;
  /** For each filter, how often its jobs matched. */
  readonly hits: readonly number[];
}

/** More would not finish within a slice of the quick lane, so they are not tried there. */
const MAX_QUICK_JOBS = 1000;

function hitsByFilter(filters: readonly Filter[], hitsByJob: readonly number[]): number[] {
  let next = 0;
  return filters.map(({ jobs }) => {
    const own = hitsByJob.slice(next, next + jobs.length);
    next += jobs.length;
    return own.reduce((sum, hits) => sum + hits, 0);
  });
}

function describeJob(filters: readonly Filter[], number: number): string {
  const jobs = filters.flatMap(({ name, jobs }) => jobs.map(({ file, line }) => `${file}:${line}: a job of "${name}"`));
  return jobs[number - 1] ?? 'filtering';
}

/**
 * Threads for the work on bodies that has no bound on its time; they start on first use. Work gets a short slice in
 * the quick lane, and what needs more starts again in the slow one, so a job that never ends holds up no other page.
 */
export class FilterWorkers {
  readonly #quick = new QuickLane();
  readonly #slow = new SlowLane();
  readonly #ids = new WeakMap<Filter, number>();
  #lastId = 0;

  /** Runs the filters in order. Rejects with an error that names the job where one fails or time runs out. */
  async filter(
    filters: readonly Filter[],
    body: Buffer,
    variables: JobVariables,
    seconds: number,
  ): Promise<FilterResult> {
    const task: FilterTask = { name: 'filter', key: filters.map((each) => this.#idOf(each)).join(), body, variables };
    const jobCount = filters.reduce((sum, { jobs }) => sum + jobs.length, 0);
    const mayBeQuick = body.length <= MAX_QUICK_BYTES && jobCount <= MAX_QUICK_JOBS;
    let done = mayBeQuick ? await withJobs(filters, task, (each) => this.#quick.run(each)) : 'too slow';
    if (done === 'too slow') done = await this.#filterSlowly(filters, task, seconds);
    return { body: done.body ? asBuffer(done.body) : body, hits: hitsByFilter(filters, done.hits) };
  }

  async unzstd(body: Buffer, maxBytes: number, seconds: number): Promise<Buffer> {
    const task: ZstdTask = { name: 'unzstd', body, maxBytes };
    let answer = await this.#quick.run(task);
    if (answer === 'too slow') answer = await this.#slow.run(task, seconds);
    if (typeof answer === 'string' || !answer.body) throw new Error('decoding gave no body');
    return asBuffer(answer.body);
  }

  async close(): Promise<void> {
    await Promise.all([this.#quick.close(), this.#slow.close()]);
  }

  async #filterSlowly(filters: readonly Filter[], task: FilterTask, seconds: number): Promise<Done> {
    const progress = new Int32Array(new SharedArrayBuffer(4));
    try {
      return await withJobs<Done>(filters, { ...task, progress }, (each) => this.#slow.run(each, seconds));
    } catch (error) {
      throw new Error(`${describeJob(filters, Atomics.load(progress, 0))} failed: ${causeOf(error)}`);
    }
  }

  #idOf(filter: Filter): number {
    const id = this.#ids.get(filter) ?? ++this.#lastId;
    this.#ids.set(filter, id);
    return id;
  }
}

/** Runs a task, and again with its jobs where the thread that got it does not know them. */
async function withJobs<Result = Done | 'too slow'>(
  filters: readonly Filter[],
  task: FilterTask,
  run: (task: FilterTask) => Promise<NoInfer<Result> | 'send the jobs'>,
): Promise<Result> {
  let answer = await run(task);
  while (answer === 'send the jobs') {
    answer = await run({ ...task, commands: filters.flatMap(({ jobs }) => jobs.map(({ job }) => job.source)) });
  }
  return answer;
}
