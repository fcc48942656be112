// What passes between the proxy and its filtering threads.
import type { JobVariables } from '../../shared/regex/job-variables.ts';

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

export interface ZstdTask {
  readonly name: 'unzstd';
  readonly body: Uint8Array;
  readonly maxBytes: number;
}

export type Task = FilterTask | ZstdTask;

export interface Done {
  /** Left out where no job matched. */
  readonly body?: Uint8Array;
  /** For each job, how often it matched. */
  readonly hits: readonly number[];
}

export type Answer = Done | 'send the jobs';

/** A thread of the quick lane hands back whatever fails or does not finish within a slice. */
export type QuickAnswer = Answer | 'too slow';
