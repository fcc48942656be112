import { appendFile, close, openSync } from 'node:fs';
import { promisify } from 'node:util';

const MAX_WAITING_CHARACTERS = 4 * 2 ** 20;

interface LogFileEvents {
  /** The disk refused these lines. */
  readonly onFailure: (lines: string) => void;
  /** The disk has caught up, after this many lines found no room to wait in. */
  readonly onLoss: (count: number) => void;
}

/** Appends in the background, so that no request waits for the disk. */
export class LogFile {
  readonly #descriptor: number;
  readonly #events: LogFileEvents;
  #waiting = '';
  #lost = 0;
  #writes: Promise<void>;

  /** Writing begins once `earlier` is over, which keeps lines in order when a file is reopened. */
  constructor(path: string, earlier: Promise<void>, events: LogFileEvents) {
    this.#descriptor = openSync(path, 'a', 0o640);
    this.#writes = earlier;
    this.#events = events;
  }

  write(line: string): void {
    if (this.#waiting === '') this.#writes = this.#writes.then(() => this.#flush());
    if (this.#waiting.length < MAX_WAITING_CHARACTERS) this.#waiting += line;
    else this.#lost++;
  }

  /** Writes what is waiting first. */
  async close(): Promise<void> {
    await this.#writes;
    await promisify(close)(this.#descriptor).catch(() => undefined);
  }

  async #flush(): Promise<void> {
    const lines = this.#waiting;
    const lost = this.#lost;
    this.#waiting = '';
    this.#lost = 0;
    await promisify(appendFile)(this.#descriptor, lines).catch(() => this.#events.onFailure(lines));
    if (lost > 0) this.#events.onLoss(lost);
  }
}
