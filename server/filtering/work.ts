// What the threads of both lanes do. It may take too long, and is then stopped.
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { RecentMap } from '../../shared/recent-map.ts';
import { compileJob, type Job, runJobs, warmUp } from '../../shared/regex/job.ts';
import { asBuffer } from '../base/as-buffer.ts';
import type { Done, FilterTask, QuickAnswer, Task } from './tasks.ts';
import { decodeZstd } from './zstd.ts';

const MAX_REMEMBERED_LISTS = 64;
/** Otherwise the first page would overrun its slice. Of a longer list, most jobs never get as far as matching. */
const MAX_WARMED_JOBS = 100;

const compiled = new RecentMap<string, Job[]>(MAX_REMEMBERED_LISTS);

function remember(key: string, commands: readonly string[]): Job[] {
  const jobs = commands.map((command) => compileJob(command));
  if (jobs.length <= MAX_WARMED_JOBS) jobs.forEach(warmUp);
  compiled.set(key, jobs);
  return jobs;
}

function filter(jobs: readonly Job[], { body, variables, progress }: FilterTask): Done {
  const noteJob = progress && ((index: number): void => void Atomics.store(progress, 0, index + 1));
  const { text, hits } = runJobs(jobs, asBuffer(body).toString('latin1'), variables, noteJob);
  if (!hits.some((count) => count > 0)) return { hits };
  const result = Buffer.allocUnsafeSlow(text.length);
  result.write(text, 'latin1');
  return { body: result, hits };
}

/** Does the part of a task that is sure to end, and gives the rest. Undefined where this thread lacks the jobs. */
export function prepare(task: Task): (() => Done) | undefined {
  if (task.name === 'unzstd') {
    return () => ({ body: new Uint8Array(decodeZstd(asBuffer(task.body), task.maxBytes)), hits: [] });
  }
  const jobs = compiled.get(task.key) ?? (task.commands && remember(task.key, task.commands));
  return jobs && (() => filter(jobs, task));
}

/** Each body is in memory of its own, so it can go to the proxy's thread without a copy. */
export function handOver(answers: readonly QuickAnswer[]): unknown {
  const buffers = answers.flatMap((answer) => (typeof answer === 'object' && answer.body ? [answer.body.buffer] : []));
  return move({ [transferableSymbol]: buffers, [valueSymbol]: answers });
}
