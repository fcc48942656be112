import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { CompiledLists, ListOutcome } from './compile-lists.ts';
import type { ListTask } from './worker.ts';

/** Parses lists in a thread of their own, one task at a time, so that memory and a core are left for requests. */
export class ListCompiler {
  readonly #signal: AbortSignal;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  compile(paths: readonly string[]): Promise<CompiledLists> {
    return this.#inTurn({ compile: paths });
  }

  inspect(path: string): Promise<ListOutcome> {
    return this.#inTurn({ inspect: path });
  }

  #inTurn<Result>(task: ListTask): Promise<Result> {
    const result = this.#queue.then(() => this.#run<Result>(task));
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #run<Result>(task: ListTask): Promise<Result> {
    this.#signal.throwIfAborted();
    const worker = new Worker(new URL('./worker.js', import.meta.url), { workerData: task });
    try {
      const [result] = await once(worker, 'message', { signal: this.#signal });
      return result;
    } finally {
      await worker.terminate();
    }
  }
}
