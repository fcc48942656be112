import { dirname, resolve } from 'node:path';
import { type Logger, pino } from 'pino';
import type { Settings } from '../../shared/syntax/settings.ts';
import { LogFile } from './log-file.ts';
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

/** How pino begins an entry that is neither a warning nor an error. */
const INFO_START = '{"level":"info"';

interface LogSetup {
  readonly settings: Pick<Settings, 'logFormat' | 'debug' | 'logdir' | 'logfile'>;
  /** Relative paths start from its folder. */
  readonly configPath: string;
}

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
  #file: LogFile | undefined;
  #closing: Promise<void> = Promise.resolve();
  #isJson = false;
  /** With `debug 512` alone, the file holds nothing but the Common Log Format, for tools that read it. */
  #isAccessLog = false;

  constructor() {
    const formatters = { level: (level: string): object => ({ level }) };
    const options = { base: undefined, timestamp: pino.stdTimeFunctions.isoTime, formatters };
    this.logger = pino(options, { write: (json) => this.#writeEntry(json) });
  }

  /** Opens the log file afresh, which also picks up a rotated one. */
  open({ settings, configPath }: LogSetup): void {
    void this.close();
    this.#isJson = settings.logFormat === 'json';
    this.#isAccessLog = !this.#isJson && settings.debug === DEBUG.commonLogFormat;
    if (settings.logfile === undefined) return;
    const path = resolve(dirname(configPath), settings.logdir ?? '.', settings.logfile);
    try {
      this.#file = new LogFile(path, this.#closing, {
        // A full disk must not stop the proxy.
        onFailure: (lines) => process.stderr.write(lines),
        onLoss: (count) => this.logger.warn(`${count} lines were left out of ${path}: the disk is too slow`),
      });
    } catch (error) {
      this.logger.warn(`cannot open the log file ${path} (${causeOf(error)}); logging to standard error`);
    }
  }

  /** Resolves when all is written. Later lines go to standard error. */
  close(): Promise<void> {
    if (this.#file) this.#closing = this.#file.close();
    this.#file = undefined;
    return this.#closing;
  }

  /** Writes a line that has a format of its own. */
  writeLine(line: string): void {
    (this.#file ?? process.stderr).write(`${line}\n`);
  }

  #writeEntry(json: string): void {
    const line = this.#isJson ? json : asText(JSON.parse(json));
    const file = this.#isAccessLog ? undefined : this.#file;
    file?.write(line);
    if (!file || !json.startsWith(INFO_START)) process.stderr.write(line);
  }
}
