import { Piscina } from 'piscina';
import type { JobVariables } from '../../shared/regex/job.ts';
import type { Filter } from '../../shared/syntax/filter-file.ts';
import { causeOf } from '../system-error.ts';
import type { FilterAnswer, FilterTask, ZstdTask } from './worker.ts';

export interface FilterResult {
  /** The very buffer that was given, where no job matched. */
  readonly body: Buffer;
  /** For each filter, how often its jobs matched. */
  readonly hits: readonly number[];
}

const MAX_THREADS = 4;
const IDLE_MILLISECONDS = 60_000;

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function hitsByFilter(filters: readonly Filter[], hitsByJob: readonly number[]): number[] {
  let next = 0;
  return filters.map(({ jobs }) => {
    const own = hitsByJob.slice(next, next + jobs.length);
    next += jobs.length;
    return own.reduce((sum, hits) => sum + hits, 0);
  });
}

/** Threads for the work on bodies that has no bound on its time. They start on first use. */
export class FilterWorkers {
  readonly #pool = new Piscina({
    filename: new URL('./worker.js', import.meta.url).href,
    minThreads: 0,
    maxThreads: MAX_THREADS,
    idleTimeout: IDLE_MILLISECONDS,
    recordTiming: false,
  });
  readonly #ids = new WeakMap<Filter, number>();
  #lastId = 0;

  /** Runs the filters in order. Rejects with an error that names the job where one fails or time runs out. */
  async filter(
    filters: readonly Filter[],
    body: Buffer,
    variables: JobVariables,
    seconds: number,
  ): Promise<FilterResult> {
    const progress = new Int32Array(new SharedArrayBuffer(4));
    const task: FilterTask = { key: filters.map((each) => this.#idOf(each)).join(), body, variables, progress };
    try {
      let answer = await this.#run<FilterAnswer>('filter', task, seconds);
      while (answer === 'send the jobs') {
        const commands = filters.flatMap(({ jobs }) => jobs.map(({ job }) => job.source));
        answer = await this.#run<FilterAnswer>('filter', { ...task, commands }, seconds);
      }
      return { body: answer.body ? asBuffer(answer.body) : body, hits: hitsByFilter(filters, answer.hits) };
    } catch (error) {
      const jobs = filters.flatMap(({ name, jobs }) =>
        jobs.map(({ file, line }) => `${file}:${line}: a job of "${name}"`),
      );
      throw new Error(`${jobs[Atomics.load(progress, 0) - 1] ?? 'filtering'} failed: ${causeOf(error)}`);
    }
  }

  async unzstd(body: Buffer, maxBytes: number, seconds: number): Promise<Buffer> {
    return asBuffer(await this.#run<Uint8Array>('unzstd', { body, maxBytes }, seconds));
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }

  async #run<Answer>(name: string, task: FilterTask | ZstdTask, seconds: number): Promise<Answer> {
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), seconds * 1000);
    try {
      return await this.#pool.run(task, { name, signal: deadline.signal });
    } catch (error) {
      throw deadline.signal.aborted ? new Error(`it took over ${seconds} s (filter-timeout)`) : error;
    } finally {
      clearTimeout(timer);
    }
  }

  #idOf(filter: Filter): number {
    const id = this.#ids.get(filter) ?? ++this.#lastId;
    this.#ids.set(filter, id);
    return id;
  }
}
