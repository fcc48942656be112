// The entry of the worker threads. Whatever runs here may take too long, and is then stopped.
import { setPriority } from 'node:os';
import { workerData } from 'piscina';
import { compileJob, type Job, type JobVariables, runJobs } from '../../shared/regex/job.ts';
import { withinTime } from '../time-limit.ts';
import { decodeZstd } from './zstd.ts';

/** A thread of the quick lane hands back whatever does not finish within a slice. */
export type Lane = 'quick' | 'slow';

export interface FilterTask {
  readonly name: 'filter';
  /** Stands for the list of jobs, which is sent only when a thread says that it lacks it. */
  readonly key: string;
  readonly commands?: readonly string[];
  readonly body: Uint8Array;
  readonly variables: JobVariables;
  /** Shared: the number of the job that is running, from 1. */
  readonly progress?: Int32Array;
}

/** `body` is left out where no job matched. */
export type FilterAnswer = 'send the jobs' | { readonly body?: Uint8Array; readonly hits: readonly number[] };

export interface ZstdTask {
  readonly name: 'unzstd';
  readonly body: Uint8Array;
  readonly maxBytes: number;
}

const SLICE_MILLISECONDS = 40;
const MAX_REMEMBERED_LISTS = 64;
const LOW_PRIORITY = 10;

const lane: Lane = workerData;
const compiled = new Map<string, Job[]>();
/** The last URL that overran its slice. Many requests for it at once then cost one slice, not one each. */
let lastOverrun: string | undefined;

// Only on Linux does this hold for the thread alone.
if (lane === 'slow' && process.platform === 'linux') setPriority(LOW_PRIORITY);

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function remember(key: string, commands: readonly string[]): Job[] {
  const jobs = commands.map((command) => compileJob(command));
  const [oldest] = compiled.keys();
  if (oldest !== undefined && compiled.size >= MAX_REMEMBERED_LISTS) compiled.delete(oldest);
  compiled.set(key, jobs);
  return jobs;
}

function filter({ key, commands, body, variables, progress }: FilterTask): FilterAnswer {
  const jobs = compiled.get(key) ?? (commands && remember(key, commands));
  if (!jobs) return 'send the jobs';
  const noteJob = progress && ((index: number): void => void Atomics.store(progress, 0, index + 1));
  const { text, hits } = runJobs(jobs, asBuffer(body).toString('latin1'), variables, noteJob);
  return { body: hits.some((count) => count > 0) ? Buffer.from(text, 'latin1') : undefined, hits };
}

export default function run(task: FilterTask | ZstdTask): FilterAnswer | Uint8Array | 'too slow' {
  const work = (): FilterAnswer | Uint8Array =>
    task.name === 'filter' ? filter(task) : decodeZstd(asBuffer(task.body), task.maxBytes);
  if (lane === 'slow') return work();
  const url = task.name === 'filter' ? task.variables.url : undefined;
  if (url !== undefined && url === lastOverrun) return 'too slow';
  const answer = withinTime(SLICE_MILLISECONDS, work);
  if (answer === undefined) lastOverrun = url;
  return answer ?? 'too slow';
}
