// The entry of the worker threads. Whatever runs here may take too long, and is then stopped.

import { setPriority } from 'node:os';
import { move, transferableSymbol, valueSymbol, workerData } from 'piscina';
import { RecentMap } from '../../shared/recent-map.ts';
import { compileJob, type Job, type JobVariables, runJobs } from '../../shared/regex/job.ts';
import { asBuffer } from '../as-buffer.ts';
import { withinTime } from '../time-limit.ts';
import { withinFairSlice } from './slice.ts';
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

export interface Filtered {
  /** Left out where no job matched. */
  readonly body?: Uint8Array;
  readonly hits: readonly number[];
}

export type FilterAnswer = Filtered | 'send the jobs';

export interface ZstdTask {
  readonly name: 'unzstd';
  readonly body: Uint8Array;
  readonly maxBytes: number;
}

const SLICE_MILLISECONDS = 30;
const SUSPECT_SLICE_MILLISECONDS = 4;
const SUSPECT_FOR_MILLISECONDS = 2000;
const MAX_SUSPECTS = 1000;
const MAX_REMEMBERED_LISTS = 64;
const LOW_PRIORITY = 10;

const lane: Lane = workerData;
const compiled = new RecentMap<string, Job[]>(MAX_REMEMBERED_LISTS);
/** When each filter list and host that overran lately is trusted again. */
const suspectUntil = new RecentMap<string, number>(MAX_SUSPECTS);

// Only on Linux does this hold for the thread alone.
if (lane === 'slow' && process.platform === 'linux') setPriority(LOW_PRIORITY);

function remember(key: string, commands: readonly string[]): Job[] {
  const jobs = commands.map((command) => compileJob(command));
  compiled.set(key, jobs);
  return jobs;
}

function filter(jobs: readonly Job[], { body, variables, progress }: FilterTask): Filtered {
  const noteJob = progress && ((index: number): void => void Atomics.store(progress, 0, index + 1));
  const { text, hits } = runJobs(jobs, asBuffer(body).toString('latin1'), variables, noteJob);
  if (!hits.some((count) => count > 0)) return { hits };
  // In memory of its own, so that it can be handed over without a copy.
  const result = Buffer.allocUnsafeSlow(text.length);
  result.write(text, 'latin1');
  return { body: result, hits };
}

function handedOver(answer: Filtered): unknown {
  if (!answer.body) return answer;
  return move({ [transferableSymbol]: [answer.body.buffer], [valueSymbol]: answer });
}

/** After an overrun its like get a much shorter slice, so that many of them at once still hold nobody up. */
function inLane<Answer>(kind: string, work: () => Answer): Answer | undefined {
  if (lane === 'slow') return work();
  const isSuspect = Date.now() < (suspectUntil.get(kind) ?? 0);
  const answer = isSuspect ? withinTime(SUSPECT_SLICE_MILLISECONDS, work) : withinFairSlice(SLICE_MILLISECONDS, work);
  if (answer !== undefined || isSuspect) return answer;
  suspectUntil.set(kind, Date.now() + SUSPECT_FOR_MILLISECONDS);
  return undefined;
}

/** Gives a FilterAnswer, the decoded bytes, or "too slow". */
export default function run(task: FilterTask | ZstdTask): unknown {
  if (task.name === 'unzstd') return inLane('zstd', () => decodeZstd(asBuffer(task.body), task.maxBytes)) ?? 'too slow';
  const jobs = compiled.get(task.key) ?? (task.commands && remember(task.key, task.commands));
  if (!jobs) return 'send the jobs';
  const answer = inLane(`${task.key} ${task.variables.host}`, () => filter(jobs, task));
  return answer ? handedOver(answer) : 'too slow';
}
