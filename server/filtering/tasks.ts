// What passes between the proxy and its filtering threads.
import type { JobVariables } from '../../shared/regex/job-variables.ts';
import type { Carries, RunOptions } from '../../shared/regex/run-jobs.ts';

export interface JobSource {
  readonly command: string;
  readonly isForMarkup: boolean;
}

export interface Task {
  /** A number for each filter. They stand for the jobs, which are sent only when a thread says that it lacks them. */
  readonly filterIds: readonly number[];
  readonly sources?: readonly (readonly JobSource[])[];
  readonly body: Uint8Array;
  readonly variables: JobVariables;
  readonly piece: RunOptions['piece'];
}

export interface SlowTask extends Task {
  readonly queuedAt: number;
  readonly milliseconds: number;
}

export interface Done {
  /** Left out where the body comes out as it went in. */
  readonly body?: Uint8Array;
  /** For each job, how often it matched. */
  readonly hits: readonly number[];
  /** For the next piece. */
  readonly carries: Carries | undefined;
}

export interface Stopped {
  /** The position of the job that was running, if one was. */
  readonly job: number | undefined;
  /** Undefined where time ran out. */
  readonly cause: string | undefined;
}

/** A thread of the quick lane hands back whatever fails or does not finish within a slice. */
export type QuickAnswer = Done | 'send the jobs' | 'too slow';

export type SlowAnswer = Done | 'send the jobs' | Stopped;
