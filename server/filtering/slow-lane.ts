import { setTimeout as sleep } from 'node:timers/promises';
import { Piscina } from 'piscina';
import type { Answer, Task } from './tasks.ts';

const MAX_THREADS = 4;
const THREAD_START_MILLISECONDS = 300;
/** For one job, on a busy machine. */
const COMPILE_MILLISECONDS = 0.2;
const IDLE_MILLISECONDS = 10_000;

/** Threads of low priority, for work that takes long. One that runs out of time is ended and replaced. */
export class SlowLane {
  readonly #threads = new Piscina<Task, [Answer]>({
    filename: new URL('./slow-thread.js', import.meta.url).href,
    minThreads: 0,
    maxThreads: MAX_THREADS,
    idleTimeout: IDLE_MILLISECONDS,
    recordTiming: false,
  });
  #nextThreadStart = 0;

  async run(task: Task, seconds: number): Promise<Answer> {
    while (this.#needsThread() && performance.now() < this.#nextThreadStart) await sleep(20);
    // A thread starts at full priority, so several starting at once would crowd out other pages.
    if (this.#needsThread()) this.#startNoThreadFor(THREAD_START_MILLISECONDS);
    // Waiting for the thread that compiles a long list is quicker than compiling it again in another.
    if (task.name === 'filter' && task.commands) this.#startNoThreadFor(task.commands.length * COMPILE_MILLISECONDS);
    // Time in the queue counts too, or a flood of runaways would make the queue grow without bound.
    const signal = AbortSignal.timeout(seconds * 1000);
    try {
      const [answer] = await this.#threads.run(task, { signal });
      return answer;
    } catch (error) {
      throw signal.aborted ? new Error(`it took over ${seconds} s (filter-timeout)`) : error;
    }
  }

  close(): Promise<void> {
    return this.#threads.destroy();
  }

  #startNoThreadFor(milliseconds: number): void {
    this.#nextThreadStart = Math.max(this.#nextThreadStart, performance.now() + milliseconds);
  }

  #needsThread(): boolean {
    return this.#threads.idleThreads === 0 && this.#threads.threads.length < MAX_THREADS;
  }
}
