import { EventEmitter } from 'node:events';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Log } from '../base/log.ts';
import { causeOf } from '../base/system-error.ts';
import type { Answer, Operations, Order } from './worker.ts';

const FILE_NAME = 'privet.db';
const SET_ASIDE = /^privet\.db\.damaged-\d+$/;
const IDLE_MILLISECONDS = 30_000;
const WRITES: ReadonlySet<keyof Operations> = new Set(['writeBatch', 'pruneTraffic', 'eraseTraffic', 'addVersion']);

/** The database is locked, full, unwritable or from a later version. */
class StoreError extends Error {
  /** The API answers with this status. */
  readonly statusCode = 503;
}

type ValuesOf<Name extends keyof Operations> =
  Parameters<Operations[Name]> extends [unknown, ...infer Values] ? Values : never;

interface Thread {
  readonly worker: Worker;
  readonly waiting: ((answer: Answer) => void)[];
  readonly exited: Promise<void>;
}

/** The database, behind a thread that runs only while there is work. Nothing here makes a request wait. */
export class Store extends EventEmitter<{ setAside: [] }> {
  /** Why the last write failed; undefined once one has worked. */
  problem: string | undefined;
  readonly #folder: string;
  readonly #path: string;
  readonly #log: Log;
  readonly #idleTimer = setTimeout(() => this.rest(), IDLE_MILLISECONDS).unref();
  #thread: Thread | undefined;
  #stopped: Promise<void> = Promise.resolve();

  constructor(folder: string, log: Log) {
    super();
    this.#folder = folder;
    this.#path = join(folder, FILE_NAME);
    this.#log = log;
  }

  /** Operations run one at a time, in the order of the calls. Rejects with StoreError. */
  async run<Name extends keyof Operations>(
    name: Name,
    ...values: ValuesOf<Name>
  ): Promise<ReturnType<Operations[Name]>> {
    const { result, failure, setAside } = await this.#ask({ name, values });
    for (const path of setAside) {
      this.#log.logger.warn(`the database was damaged and was set aside as ${path}; a new one begins`);
      this.emit('setAside');
    }
    const problem = failure && `Cannot use ${this.#path}: ${failure}.`;
    if (WRITES.has(name)) {
      if (problem && problem !== this.problem) this.#log.logger.warn(`${problem} Filtering goes on.`);
      this.problem = problem;
    }
    if (problem) throw new StoreError(problem);
    // The thread ran the operation of this name.
    return result as ReturnType<Operations[Name]>;
  }

  async setAsideFiles(): Promise<string[]> {
    const names = await readdir(this.#folder).catch(() => []);
    return names.filter((name) => SET_ASIDE.test(name)).map((name) => join(this.#folder, name));
  }

  /** Ends the thread once it has done its work, which gives its memory back. The next operation starts another. */
  async rest(): Promise<void> {
    if (this.#thread) {
      this.#thread.worker.postMessage('close' satisfies Order);
      this.#stopped = this.#thread.exited;
      this.#thread = undefined;
    }
    await this.#stopped;
  }

  async #ask(order: Order): Promise<Answer> {
    await this.#stopped;
    this.#idleTimer.refresh();
    return new Promise<Answer>((resolve) => {
      this.#thread ??= this.#startThread();
      this.#thread.worker.postMessage(order);
      this.#thread.waiting.push(resolve);
    }).catch((error: unknown) => ({ failure: causeOf(error), setAside: [] }));
  }

  #startThread(): Thread {
    const worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: this.#path,
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    const waiting: Thread['waiting'] = [];
    let failure = 'its thread stopped';
    worker.on('message', (answer: Answer) => waiting.shift()?.(answer));
    worker.on('error', (error) => {
      failure = causeOf(error);
    });
    const exited = new Promise<void>((resolve) => {
      worker.on('exit', () => {
        if (this.#thread?.worker === worker) this.#thread = undefined;
        for (const answer of waiting) answer({ failure, setAside: [] });
        resolve();
      });
    });
    return { worker, waiting, exited };
  }
}

/** For a `catch` that can do without the store, which has logged the cause. */
export function ignoreStoreError(error: unknown): undefined {
  if (!(error instanceof StoreError)) throw error;
}
