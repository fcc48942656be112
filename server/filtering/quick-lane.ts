import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { QuickAnswer, Task } from './tasks.ts';

const THREADS = Math.max(1, Math.min(availableParallelism() - 1, 4));
const IDLE_MILLISECONDS = 120_000;
/** No answer comes before the last of its batch, so a batch is no more work than one page that is let in here. */
export const MAX_QUICK_BYTES = 2 ** 20;
const MAX_BATCH_TASKS = 16;

interface Waiting {
  readonly task: Task;
  readonly answer: (answer: QuickAnswer) => void;
}

/**
 * Copies the bodies into shared memory. Sent as they are, each would be copied twice, into new memory both times, and
 * filtering for 32 connections would peak at 235 MB in place of 170.
 */
function loadOnto(tray: Buffer, tasks: readonly Task[]): Task[] {
  let end = 0;
  return tasks.map((task) => {
    const start = end;
    end += task.body.length;
    if (end === start || end > tray.length) return task;
    // `set` and `copy` write shared memory a few bytes at a time. `fill` does not, but takes no empty body.
    tray.fill(task.body, start, end);
    return { ...task, body: tray.subarray(start, end) };
  });
}

/** Threads that give each task a short slice. Tasks that waited go over together: 1.3 times as fast under load. */
export class QuickLane {
  readonly #threads = new Piscina<readonly Task[], QuickAnswer[]>({
    filename: new URL('./quick-thread.js', import.meta.url).href,
    minThreads: 0,
    maxThreads: THREADS,
    idleTimeout: IDLE_MILLISECONDS,
    recordTiming: false,
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
  });
  readonly #waiting: Waiting[] = [];
  /** One for each thread that has been busy and is not now. */
  readonly #freeTrays: Buffer[] = [];
  #busyThreads = 0;

  /** A failure counts as too slow: the slow lane then either succeeds or can name the job. */
  run(task: Task): Promise<QuickAnswer> {
    return new Promise((answer) => {
      this.#waiting.push({ task, answer });
      if (this.#busyThreads < THREADS) void this.#keepThreadBusy();
    });
  }

  close(): Promise<void> {
    return this.#threads.destroy();
  }

  async #keepThreadBusy(): Promise<void> {
    this.#busyThreads++;
    const tray = this.#freeTrays.pop() ?? Buffer.from(new SharedArrayBuffer(MAX_QUICK_BYTES));
    while (this.#waiting.length > 0) {
      const batch = this.#takeBatch();
      const tasks = batch.map(({ task }) => task);
      const answers = await this.#threads.run(loadOnto(tray, tasks)).catch(() => []);
      for (const [index, { answer }] of batch.entries()) answer(answers[index] ?? 'too slow');
    }
    this.#freeTrays.push(tray);
    this.#busyThreads--;
  }

  #takeBatch(): Waiting[] {
    const share = Math.min(Math.ceil(this.#waiting.length / THREADS), MAX_BATCH_TASKS);
    let count = 0;
    let bytes = 0;
    for (const { task } of this.#waiting.slice(0, share)) {
      bytes += task.body.length;
      if (count > 0 && bytes > MAX_QUICK_BYTES) break;
      count++;
    }
    return this.#waiting.splice(0, count);
  }
}
