import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Piscina } from 'piscina';
import type { JobVariables } from '../../shared/regex/job.ts';
import type { Filter } from '../../shared/syntax/filter-file.ts';
import { asBuffer } from '../as-buffer.ts';
import { causeOf } from '../system-error.ts';
import type { FilterAnswer, Filtered, FilterTask, Lane, ZstdTask } from './worker.ts';

interface FilterResult {
  /** The very buffer that was given, where no job matched. */
  readonly body: Buffer;
  /** For each filter, how often its jobs matched. */
  readonly hits: readonly number[];
}

const MAX_THREADS = 4;
const THREAD_START_MILLISECONDS = 300;
const IDLE_MILLISECONDS = { quick: 120_000, slow: 10_000 };
/** More than this would not finish within a slice of the quick lane, so it is not tried there. */
const QUICK_LIMITS = { bytes: 2 ** 20, jobs: 1000 };

function createLane(lane: Lane, maxThreads: number): Piscina {
  const filename = new URL('./worker.js', import.meta.url).href;
  return new Piscina({
    filename,
    workerData: lane,
    minThreads: 0,
    maxThreads,
    idleTimeout: IDLE_MILLISECONDS[lane],
    recordTiming: false,
  });
}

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
  readonly #quick = createLane('quick', Math.max(1, Math.min(availableParallelism() - 1, MAX_THREADS)));
  readonly #slow = createLane('slow', MAX_THREADS);
  readonly #ids = new WeakMap<Filter, number>();
  #lastId = 0;
  #nextThreadStart = 0;

  /** Runs the filters in order. Rejects with an error that names the job where one fails or time runs out. */
  async filter(
    filters: readonly Filter[],
    body: Buffer,
    variables: JobVariables,
    seconds: number,
  ): Promise<FilterResult> {
    const task: FilterTask = { name: 'filter', key: filters.map((each) => this.#idOf(each)).join(), body, variables };
    const jobCount = filters.reduce((sum, { jobs }) => sum + jobs.length, 0);
    const mayBeQuick = body.length <= QUICK_LIMITS.bytes && jobCount <= QUICK_LIMITS.jobs;
    let answer = mayBeQuick ? await withJobs(filters, task, (each) => this.#runQuickly(each)) : 'too slow';
    if (answer === 'too slow') answer = await this.#filterSlowly(filters, task, seconds);
    return { body: answer.body ? asBuffer(answer.body) : body, hits: hitsByFilter(filters, answer.hits) };
  }

  async unzstd(body: Buffer, maxBytes: number, seconds: number): Promise<Buffer> {
    const task: ZstdTask = { name: 'unzstd', body, maxBytes };
    const quick = await this.#runQuickly<Uint8Array>(task);
    return asBuffer(quick === 'too slow' ? await this.#runSlowly<Uint8Array>(task, seconds) : quick);
  }

  async close(): Promise<void> {
    await Promise.all([this.#quick.destroy(), this.#slow.destroy()]);
  }

  /** A failure counts as too slow: the slow lane then either succeeds or can name the job. */
  #runQuickly<Answer = FilterAnswer>(task: FilterTask | ZstdTask): Promise<Answer | 'too slow'> {
    return this.#quick.run(task).catch(() => 'too slow');
  }

  async #runSlowly<Answer = FilterAnswer>(task: FilterTask | ZstdTask, seconds: number): Promise<Answer> {
    // A thread starts at full priority, so several starting at once would crowd out other pages.
    while (this.#needsSlowThread() && performance.now() < this.#nextThreadStart) await sleep(20);
    if (this.#needsSlowThread()) this.#nextThreadStart = performance.now() + THREAD_START_MILLISECONDS;
    const signal = AbortSignal.timeout(seconds * 1000);
    try {
      return await this.#slow.run(task, { signal });
    } catch (error) {
      throw signal.aborted ? new Error(`it took over ${seconds} s (filter-timeout)`) : error;
    }
  }

  #needsSlowThread(): boolean {
    return this.#slow.idleThreads === 0 && this.#slow.threads.length < MAX_THREADS;
  }

  async #filterSlowly(filters: readonly Filter[], task: FilterTask, seconds: number): Promise<Filtered> {
    const progress = new Int32Array(new SharedArrayBuffer(4));
    try {
      return await withJobs<never>(filters, { ...task, progress }, (each) => this.#runSlowly(each, seconds));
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
async function withJobs<Other extends string = 'too slow'>(
  filters: readonly Filter[],
  task: FilterTask,
  run: (task: FilterTask) => Promise<FilterAnswer | NoInfer<Other>>,
): Promise<Filtered | Other> {
  let answer = await run(task);
  while (answer === 'send the jobs') {
    answer = await run({ ...task, commands: filters.flatMap(({ jobs }) => jobs.map(({ job }) => job.source)) });
  }
  return answer;
}
