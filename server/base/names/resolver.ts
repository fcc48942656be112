import { isIP } from 'node:net';
import { Helper, type Lookup } from './helper.ts';
import { askSystem, type Finding, type Question } from './system.ts';

/** libuv runs look-ups on half of its threads, and queues further ones where nothing can take them back. */
const OWN_THREADS = Math.ceil((Number(process.env.UV_THREADPOOL_SIZE) || 4) / 2);
const MAX_HELPERS = 4;
const MAX_WAITING = 10_000;
/** How long there is no free thread before a helper is started. */
const PATIENCE_MILLISECONDS = 100;
/** How long a look-up has had at least when it is given up for newer ones. */
const FAIR_CHANCE_MILLISECONDS = 1000;
const PAUSE_AFTER_CRASH_MILLISECONDS = 5000;

/**
 * Looks names up so that those whose name server is silent hold up no other. What finds no free thread in this process
 * goes to a helper process, and when the helpers are full too, the oldest look-ups are given up.
 */
class Resolver {
  readonly #underWay = new Map<string, Promise<Finding>>();
  readonly #waiting: Lookup[] = [];
  #helpers: Helper[] = [];
  #freeThreads = OWN_THREADS;
  #patience: NodeJS.Timeout | undefined;
  #noHelpersUntil = 0;

  /** Nothing is kept once the answer is there: only the system knows how long it holds. */
  find(question: Question): Promise<Finding> {
    const key = `${question.family} ${question.host.toLowerCase()}`;
    const shared = this.#underWay.get(key);
    if (shared) return shared;
    const finding = new Promise<Finding>((settle) => this.#waiting.push({ question, settle })).finally(() => {
      this.#underWay.delete(key);
      this.#dispatch();
    });
    this.#underWay.set(key, finding);
    if (this.#waiting.length > MAX_WAITING) this.#waiting.shift()?.settle('unanswered');
    this.#dispatch();
    return finding;
  }

  /** The newest goes first, so that it never stands behind a flood of dead names. */
  #dispatch(): void {
    for (let lookup = this.#waiting.at(-1); lookup; lookup = this.#waiting.at(-1)) {
      if (!this.#tryToStart(lookup)) break;
      this.#waiting.pop();
    }
    // The first helper is started ahead of need, so that the next name does not wait for its start.
    const nextWouldWait = this.#freeThreads === 0 && !this.#helpers.some(({ isRunning }) => isRunning);
    if (this.#waiting.length > 0 || nextWouldWait) {
      this.#patience ??= setTimeout(() => this.#losePatience(), PATIENCE_MILLISECONDS);
    } else {
      clearTimeout(this.#patience);
      this.#patience = undefined;
    }
  }

  #tryToStart(lookup: Lookup): boolean {
    if (this.#freeThreads > 0) {
      void this.#runHere(lookup);
      return true;
    }
    const helper = this.#helpers.find(({ hasRoom }) => hasRoom);
    helper?.ask(lookup);
    return helper !== undefined;
  }

  async #runHere({ question, settle }: Lookup): Promise<void> {
    this.#freeThreads--;
    const finding = await askSystem(question);
    this.#freeThreads++;
    settle(finding);
  }

  #losePatience(): void {
    this.#patience = undefined;
    if (performance.now() >= this.#noHelpersUntil && this.#makeRoomForHelper()) this.#startHelper();
    this.#dispatch();
  }

  #makeRoomForHelper(): boolean {
    this.#helpers = this.#helpers.filter(({ isRunning }) => isRunning);
    if (this.#helpers.length < MAX_HELPERS) return true;
    const [stalest] = this.#helpers.toSorted((a, b) => b.millisecondsSinceAsked - a.millisecondsSinceAsked);
    if (!stalest || stalest.millisecondsSinceAsked < FAIR_CHANCE_MILLISECONDS) return false;
    for (const { settle } of stalest.stop()) settle('unanswered');
    return true;
  }

  #startHelper(): void {
    try {
      this.#helpers.push(new Helper((unfinished) => this.#goOnWithoutHelper(unfinished)));
    } catch {
      this.#goOnWithoutHelper([]);
    }
  }

  /** Where no process can be started, look-ups still succeed, each in its turn. */
  #goOnWithoutHelper(unfinished: readonly Lookup[]): void {
    this.#noHelpersUntil = performance.now() + PAUSE_AFTER_CRASH_MILLISECONDS;
    this.#waiting.unshift(...unfinished);
    this.#dispatch();
  }
}

/** One for the process, like the threads that it shares out. */
const resolver = new Resolver();

export async function findAddresses(question: Question): Promise<Finding> {
  return isIP(question.host) ? [question.host] : resolver.find(question);
}
