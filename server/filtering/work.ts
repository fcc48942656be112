// What the threads of both lanes do. It may take too long, and is then stopped.
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { compileJob } from '../../shared/regex/job.ts';
import {
  heldText,
  type JobsResult,
  type ListedJob,
  noCarries,
  type RunOptions,
  runJobs,
} from '../../shared/regex/run-jobs.ts';
import { MANY_JOBS } from '../../shared/rules/filter-set.ts';
import { asBuffer } from '../base/as-buffer.ts';
import type { Done, JobSource, QuickAnswer, SlowAnswer, Task } from './tasks.ts';

/** Beyond the jobs of the task at hand. Each edit of a filter file leaves its earlier filters behind. */
const MAX_SPARE_JOBS = 20_000;
/** Of a longer filter, most jobs never get as far as matching. */
const MAX_WARMED_JOBS = 100;
/**
 * V8 maps fresh memory for every string over 128 KB, and each job that matches makes a new one. Taken whole, a page of
 * 1 MB costs a third more.
 */
const PART_BYTES = 120 * 1024;

type OnJob = NonNullable<RunOptions['onJob']>;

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

function toBuffer(texts: readonly string[]): Buffer {
  const buffer = Buffer.allocUnsafeSlow(texts.reduce((sum, { length }) => sum + length, 0));
  texts.reduce((at, text) => at + buffer.write(text, at, 'latin1'), 0);
  return buffer;
}

/** Gives what `runJobs` gives for all of `body`, which is itself one piece of a longer text. */
function runInParts(jobs: readonly ListedJob[], body: Buffer, options: Required<RunOptions>): JobsResult[] {
  const { carries, isLast } = options.piece;
  const results: JobsResult[] = [];
  for (let start = 0; start < body.length; ) {
    // What is held back is searched again with each part, so the parts grow with it.
    const end = start + Math.max(PART_BYTES, heldText(carries).length);
    const piece = { carries, isLast: isLast && end >= body.length };
    results.push(runJobs(jobs, body.toString('latin1', start, end), { ...options, piece }));
    start = end;
  }
  return results;
}

function filter(jobs: readonly ListedJob[], task: Task, onJob: OnJob): Done {
  // An attempt that is stopped must leave the task as it was.
  const piece = task.piece && structuredClone(task.piece);
  const body = asBuffer(task.body);
  const options = { variables: task.variables, piece, onJob };
  const isCut = body.length > PART_BYTES && jobs.length <= MANY_JOBS && !jobs.some(({ job }) => job.needsWholeBody);
  const results = isCut
    ? runInParts(jobs, body, { ...options, piece: piece ?? { carries: noCarries(), isLast: true } })
    : [runJobs(jobs, body.toString('latin1'), options)];
  const hits = jobs.map((_, index) => results.reduce((sum, result) => sum + (result.hits[index] ?? 0), 0));
  const carries = piece?.carries;
  if (!piece && !hits.some((count) => count > 0)) return { hits, carries };
  return { body: toBuffer(results.map(({ text }) => text)), hits, carries };
}

/** Does the part of a task that is sure to end, and gives the rest. Undefined where this thread lacks the jobs. */
export function prepare(task: Task, onJob: OnJob = () => undefined): (() => Done) | undefined {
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
