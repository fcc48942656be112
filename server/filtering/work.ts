// What the threads of both lanes do. It may take too long, and is then stopped.
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { compileJob } from '../../shared/regex/job.ts';
import { type ListedJob, type RunOptions, runJobs } from '../../shared/regex/run-jobs.ts';
import { asBuffer } from '../base/as-buffer.ts';
import type { Done, JobSource, QuickAnswer, SlowAnswer, Task } from './tasks.ts';

/** Beyond the jobs of the task at hand. Each edit of a filter file leaves its earlier filters behind. */
const MAX_SPARE_JOBS = 20_000;
/** Of a longer filter, most jobs never get as far as matching. */
const MAX_WARMED_JOBS = 100;

const compiled = new Map<number, ListedJob[]>();

function compile(sources: readonly JobSource[]): ListedJob[] {
  return sources.map(({ command, isForMarkup }) => {
    const job = compileJob(command);
    job.warmUp(sources.length > MAX_WARMED_JOBS);
    return { job, isForMarkup };
  });
}

function remember(filterIds: readonly number[], sources: readonly (readonly JobSource[])[]): void {
  const spare = [...compiled].filter(([id]) => !filterIds.includes(id));
  const spareJobs = spare.reduce((sum, [, jobs]) => sum + jobs.length, 0);
  if (spareJobs > MAX_SPARE_JOBS) for (const [id] of spare) compiled.delete(id);
  for (const [index, id] of filterIds.entries()) if (!compiled.has(id)) compiled.set(id, compile(sources[index] ?? []));
}

function filter(jobs: readonly ListedJob[], task: Task, onJob: RunOptions['onJob']): Done {
  // An attempt that is stopped must leave the task as it was.
  const piece = task.piece && structuredClone(task.piece);
  const subject = asBuffer(task.body).toString('latin1');
  const { text, hits } = runJobs(jobs, subject, { variables: task.variables, piece, onJob });
  const carries = piece?.carries;
  if (!piece && !hits.some((count) => count > 0)) return { hits, carries };
  const body = Buffer.allocUnsafeSlow(text.length);
  body.write(text, 'latin1');
  return { body, hits, carries };
}

/** Does the part of a task that is sure to end, and gives the rest. Undefined where this thread lacks the jobs. */
export function prepare(task: Task, onJob?: RunOptions['onJob']): (() => Done) | undefined {
  if (task.sources) remember(task.filterIds, task.sources);
  if (!task.filterIds.every((id) => compiled.has(id))) return undefined;
  const jobs = task.filterIds.flatMap((id) => compiled.get(id) ?? []);
  return () => filter(jobs, task, onJob);
}

/** Each body is in memory of its own, so it can go to the proxy's thread without a copy. */
export function handOver(answers: readonly (QuickAnswer | SlowAnswer)[]): unknown {
  const bodies = answers.flatMap((answer) => (typeof answer === 'object' && 'body' in answer && answer.body) || []);
  return move({ [transferableSymbol]: bodies.map(({ buffer }) => buffer), [valueSymbol]: answers });
}
