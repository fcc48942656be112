// The entry of the worker threads. Whatever runs here may take too long, and is then stopped with its thread.
import { Decompress } from 'fzstd';
import { compileJob, type Job, type JobVariables, runJobs } from '../../shared/regex/job.ts';

export interface FilterTask {
  /** Stands for the list of jobs, which is sent only when a thread says that it lacks it. */
  readonly key: string;
  readonly commands?: readonly string[];
  readonly body: Uint8Array;
  readonly variables: JobVariables;
  /** Shared: the number of the job that is running, from 1. */
  readonly progress: Int32Array;
}

/** `body` is left out where no job matched. */
export type FilterAnswer = 'send the jobs' | { readonly body?: Uint8Array; readonly hits: readonly number[] };

export interface ZstdTask {
  readonly body: Uint8Array;
  readonly maxBytes: number;
}

const MAX_REMEMBERED_LISTS = 64;
const compiled = new Map<string, Job[]>();

function remember(key: string, commands: readonly string[]): Job[] {
  const jobs = commands.map((command) => compileJob(command));
  const [oldest] = compiled.keys();
  if (oldest !== undefined && compiled.size >= MAX_REMEMBERED_LISTS) compiled.delete(oldest);
  compiled.set(key, jobs);
  return jobs;
}

export function filter({ key, commands, body, variables, progress }: FilterTask): FilterAnswer {
  const jobs = compiled.get(key) ?? (commands && remember(key, commands));
  if (!jobs) return 'send the jobs';
  const subject = Buffer.from(body.buffer, body.byteOffset, body.length).toString('latin1');
  const { text, hits } = runJobs(jobs, subject, variables, (index) => Atomics.store(progress, 0, index + 1));
  return { body: hits.some((count) => count > 0) ? Buffer.from(text, 'latin1') : undefined, hits };
}

export function unzstd({ body, maxBytes }: ZstdTask): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const decoder = new Decompress((chunk) => {
    size += chunk.length;
    if (size > maxBytes) throw new Error('the decoded body is too large');
    chunks.push(chunk);
  });
  decoder.push(body, true);
  return Buffer.concat(chunks);
}
