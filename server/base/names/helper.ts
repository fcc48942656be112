import { type ChildProcess, fork } from 'node:child_process';
import { getDefaultResultOrder } from 'node:dns';
import type { HelperReply, HelperRequest } from './helper-main.ts';
import type { Finding, Question } from './system.ts';

const CAPACITY = 256;
const IDLE_MILLISECONDS = 30_000;

export interface Lookup {
  readonly question: Question;
  readonly settle: (finding: Finding) => void;
}

/** A process with many threads for look-ups. Unlike a thread that waits for a name server, it can be stopped. */
export class Helper {
  readonly #child: ChildProcess;
  readonly #lookups = new Map<number, Lookup>();
  readonly #onCrash: (unfinished: Lookup[]) => void;
  #idleTimer: NodeJS.Timeout | undefined;
  #nextId = 0;
  #lastAskedAt = performance.now();
  #isRunning = true;

  /** Where the system has no room for a process, this throws or `onCrash` follows. */
  constructor(onCrash: (unfinished: Lookup[]) => void) {
    this.#onCrash = onCrash;
    this.#child = fork(new URL('./helper-main.js', import.meta.url), {
      // libuv lets look-ups have half of its threads.
      env: { ...process.env, NODE_OPTIONS: '', UV_THREADPOOL_SIZE: String(2 * CAPACITY) },
      execArgv: [`--dns-result-order=${getDefaultResultOrder()}`],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.#child.on('message', (reply: HelperReply) => this.#receive(reply));
    this.#child.on('error', () => this.#crash()).on('exit', () => this.#crash());
    this.#child.unref();
    this.#rest();
  }

  get isRunning(): boolean {
    return this.#isRunning;
  }

  get hasRoom(): boolean {
    return this.#isRunning && this.#child.connected && this.#lookups.size < CAPACITY;
  }

  /** The least time that any of its look-ups has had. */
  get millisecondsSinceAsked(): number {
    return performance.now() - this.#lastAskedAt;
  }

  ask(lookup: Lookup): void {
    const request: HelperRequest = { id: this.#nextId++, question: lookup.question };
    this.#lookups.set(request.id, lookup);
    this.#lastAskedAt = performance.now();
    clearTimeout(this.#idleTimer);
    this.#child.channel?.ref();
    this.#child.send(request);
  }

  /** Gives the look-ups that it had not finished. */
  stop(): Lookup[] {
    const unfinished = [...this.#lookups.values()];
    this.#lookups.clear();
    this.#isRunning = false;
    clearTimeout(this.#idleTimer);
    if (this.#child.pid !== undefined) this.#child.kill('SIGKILL');
    return unfinished;
  }

  #receive({ id, finding }: HelperReply): void {
    const lookup = this.#lookups.get(id);
    if (!lookup) return;
    this.#lookups.delete(id);
    if (this.#lookups.size === 0) this.#rest();
    lookup.settle(finding);
  }

  /** An idle helper keeps no command from ending. */
  #rest(): void {
    this.#child.channel?.unref();
    this.#idleTimer = setTimeout(() => this.stop(), IDLE_MILLISECONDS).unref();
  }

  #crash(): void {
    if (this.#isRunning) this.#onCrash(this.stop());
  }
}
