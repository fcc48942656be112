import { closeSync, openSync, writeSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Logger, pino } from 'pino';
import type { Snapshot } from './config/snapshot.ts';
import { causeOf } from './system-error.ts';

/** The values of the `debug` directive that mean something in Privet. */
export const DEBUG = {
  requests: 1,
  connections: 2,
  tags: 4,
  headers: 8,
  filters: 64,
  redirects: 128,
  commonLogFormat: 512,
  refusals: 1024,
  actions: 65536,
} as const;

interface Entry {
  readonly time: string;
  readonly level: string;
  readonly msg?: string;
  readonly err?: { readonly stack?: string };
}

function asText({ time, level, msg = '', err }: Entry): string {
  return `${time} ${level}: ${msg}${err?.stack ? `\n${err.stack}` : ''}\n`;
}

/** Where the log goes: the log file if there is one, else standard error. Warnings and errors go to both. */
export class Log {
  readonly logger: Logger;
  #descriptor: number | undefined;
  /** With `debug 512` alone, the file holds nothing but the Common Log Format, for tools that read it. */
  #isAccessLog = false;

  constructor() {
    const formatters = { level: (level: string): object => ({ level }) };
    const options = { base: undefined, timestamp: pino.stdTimeFunctions.isoTime, formatters };
    this.logger = pino(options, { write: (json) => this.#writeEntry(json) });
  }

  /** Opens the snapshot's log file afresh, which also picks up a rotated one. */
  open({ settings, configPath }: Snapshot): void {
    this.close();
    this.#isAccessLog = settings.debug === DEBUG.commonLogFormat;
    if (settings.logfile === undefined) return;
    const path = resolve(dirname(configPath), settings.logdir ?? '.', settings.logfile);
    try {
      this.#descriptor = openSync(path, 'a', 0o640);
    } catch (error) {
      this.logger.warn(`cannot open the log file ${path} (${causeOf(error)}); logging to standard error`);
    }
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  /** Writes a line that has a format of its own. */
  writeLine(line: string): void {
    if (!this.#writeToFile(`${line}\n`)) process.stderr.write(`${line}\n`);
  }

  #writeEntry(json: string): void {
    const entry: Entry = JSON.parse(json);
    const text = asText(entry);
    const isInFile = !this.#isAccessLog && this.#writeToFile(text);
    if (!isInFile || entry.level !== 'info') process.stderr.write(text);
  }

  #writeToFile(text: string): boolean {
    if (this.#descriptor === undefined) return false;
    try {
      writeSync(this.#descriptor, text);
      return true;
    } catch {
      // A full disk must not stop the proxy; the line goes to standard error instead.
      return false;
    }
  }
}
