import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Queue } from '../../../shared/queue.ts';
import type { CompiledLists, ListFile, ListOutcome } from './compile-lists.ts';
import type { ListTask } from './worker.ts';

/** Parses lists in a thread of their own, one task at a time, so that memory and a core are left for requests. */
export class ListCompiler {
  readonly #signal: AbortSignal;
  readonly #queue = new Queue();

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  compile(files: readonly ListFile[]): Promise<CompiledLists> {
    return this.#queue.run(() => this.#run<CompiledLists>({ compile: files }));
  }

  inspect(file: ListFile): Promise<ListOutcome> {
    return this.#queue.run(() => this.#run<ListOutcome>({ inspect: file }));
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
