import { dirname, resolve } from 'node:path';
import { type Logger, pino } from 'pino';
import type { LogFormat, Settings } from '../../shared/syntax/settings.ts';
import { LogFile } from './log-file.ts';
import { asPrivoxyText, asText, privoxyLines, type Topic } from './log-lines.ts';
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

const OWN_STREAM = /^\/(dev\/std(out|err)|(dev|proc\/\w+)\/fd\/[12])$/;

interface LogSetup {
  readonly settings: Pick<Settings, 'logFormat' | 'debug' | 'logdir' | 'logfile'>;
  /** Relative paths start from its folder. */
  readonly configPath: string;
}

export interface LogOptions {
  /** For a configuration without `log-format`. */
  readonly defaultFormat?: LogFormat;
  /** Standard error gets every line, also where there is a log file. */
  readonly echoes?: boolean;
}

const FORMATTERS: Readonly<Record<LogFormat, (json: string) => string>> = {
  json: (json) => json,
  text: (json) => asText(JSON.parse(json)),
  privoxy: (json) => asPrivoxyText(JSON.parse(json)),
};

/** Where the log goes: the log file if there is one, else standard error. Warnings and errors go to both. */
export class Log {
  readonly logger: Logger;
  readonly #defaultFormat: LogFormat;
  readonly #echoes: boolean;
  #file: LogFile | undefined;
  #closing: Promise<void> = Promise.resolve();
  #format: LogFormat;
  /** With `debug 512` alone, the file holds nothing but the Common Log Format, for tools that read it. */
  #isAccessLog = false;

  constructor({ defaultFormat = 'text', echoes = false }: LogOptions = {}) {
    this.#defaultFormat = defaultFormat;
    this.#format = defaultFormat;
    this.#echoes = echoes;
    const formatters = { level: (level: string): object => ({ level }) };
    const options = { base: undefined, timestamp: pino.stdTimeFunctions.isoTime, formatters };
    this.logger = pino(options, { write: (json) => this.#writeEntry(json) });
  }

  get format(): LogFormat {
    return this.#format;
  }

  /** Opens the log file afresh, which also picks up a rotated one. Where that fails, it warns. */
  open(setup: LogSetup): void {
    try {
      this.openOrThrow(setup);
    } catch (error) {
      this.logger.warn(`${causeOf(error)}; logging to standard error`);
    }
  }

  openOrThrow({ settings, configPath }: LogSetup): void {
    void this.close();
    this.#format = settings.logFormat ?? this.#defaultFormat;
    this.#isAccessLog = this.#format !== 'json' && settings.debug === DEBUG.commonLogFormat;
    if (settings.logfile === undefined) return;
    const path = resolve(dirname(configPath), settings.logdir ?? '.', settings.logfile);
    // Containers name /dev/stdout, where each line would then show twice.
    if (this.#echoes && OWN_STREAM.test(path)) return;
    try {
      this.#file = new LogFile(path, this.#closing, {
        // A full disk must not stop the proxy.
        onFailure: (lines) => process.stderr.write(lines),
        onLoss: (count) => this.logger.warn(`${count} lines were left out of ${path}: the disk is too slow`),
      });
    } catch (error) {
      throw new Error(`cannot open the log file ${path} (${causeOf(error)})`);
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
    this.#write(`${line}\n`, this.#file);
  }

  /** Writes a line of the format `privoxy`. */
  writeTopic(topic: Topic, message: string): void {
    this.#write(privoxyLines(topic, message), this.#file);
  }

  #writeEntry(json: string): void {
    const file = this.#isAccessLog ? undefined : this.#file;
    this.#write(FORMATTERS[this.#format](json), file, !json.startsWith(INFO_START));
  }

  #write(lines: string, file: LogFile | undefined, isUrgent = false): void {
    file?.write(lines);
    if (!file || isUrgent || this.#echoes) process.stderr.write(lines);
  }
}
