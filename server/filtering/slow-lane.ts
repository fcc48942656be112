import { setTimeout as sleep } from 'node:timers/promises';
import { Piscina } from 'piscina';
import type { SlowAnswer, SlowTask, Task } from './tasks.ts';

const MAX_THREADS = 4;

/** In milliseconds. */
interface Pace {
  /** A thread starts at full priority and has to compile, so several starting at once would crowd out other pages. */
  readonly betweenStarts: number;
  /** After this long without work a thread ends, and what it has compiled is gone. */
  readonly idle: number;
}

/** Threads of low priority, for work that takes long. */
export class SlowLane {
  readonly #threads: Piscina<SlowTask, [SlowAnswer]>;
  readonly #pace: Pace;
  #nextThreadStart = 0;

  constructor(pace: Pace) {
    this.#pace = pace;
    this.#threads = new Piscina({
      filename: new URL('./slow-thread.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: MAX_THREADS,
      idleTimeout: pace.idle,
      recordTiming: false,
    });
  }

  async run(task: Task, seconds: number): Promise<SlowAnswer> {
    while (this.#needsThread() && performance.now() < this.#nextThreadStart) await sleep(20);
    if (this.#needsThread()) this.#nextThreadStart = performance.now() + this.#pace.betweenStarts;
    const [answer] = await this.#threads.run({ ...task, queuedAt: Date.now(), milliseconds: seconds * 1000 });
    return answer;
  }

  close(): Promise<void> {
    return this.#threads.destroy();
  }

  #needsThread(): boolean {
    return this.#threads.idleThreads === 0 && this.#threads.threads.length < MAX_THREADS;
  }
}
