// The shapes of the log's lines, for people and for Privoxy's tools.

/** What pino makes of a call. */
export interface Entry {
  readonly time: string;
  readonly level: string;
  readonly msg?: string;
  readonly err?: { readonly stack?: string };
}

/** The word before the colon, by which `privoxy-log-parser` sorts lines. */
export type Topic =
  | 'Info'
  | 'Error'
  | 'Fatal error'
  | 'Request'
  | 'Crunch'
  | 'Connect'
  | 'Redirect'
  | 'Tagging'
  | 'Actions'
  | 'Header'
  | 'Re-Filter';

/** Privoxy has no warnings; what it can go on after is an error there. */
const TOPICS: Readonly<Record<string, Topic>> = { warn: 'Error', error: 'Error', fatal: 'Fatal error' };

/** Privoxy names the thread in this place, and Privet serves all requests in one. */
const THREAD = process.pid.toString(16).padStart(8, '0');

function messageOf({ msg = '', err }: Entry): string {
  return err?.stack ? `${msg}\n${err.stack}` : msg;
}

function localTime(time: Date): string {
  const shifted = new Date(time.getTime() - time.getTimezoneOffset() * 60_000);
  return shifted.toISOString().replace('T', ' ').replace('Z', '');
}

export function asText(entry: Entry): string {
  return `${entry.time} ${entry.level}: ${messageOf(entry)}\n`;
}

/** Each line of a longer message gets the same start, since the tools read line by line. */
export function privoxyLines(topic: Topic, message: string, time = new Date()): string {
  const start = `${localTime(time)} ${THREAD} ${topic}: `;
  return message
    .split('\n')
    .map((line) => `${start}${line}\n`)
    .join('');
}

export function asPrivoxyText(entry: Entry): string {
  return privoxyLines(TOPICS[entry.level] ?? 'Info', messageOf(entry), new Date(entry.time));
}
