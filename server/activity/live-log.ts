import type { Header } from '../http/headers.ts';
import type { LoggedRequest } from './logged-request.ts';

const MAX_ENTRIES = 5000;
const MAX_BYTES = 12 * 2 ** 20;
/** Roughly what the engine needs for a pair of strings, besides their characters. */
const HEADER_OVERHEAD = 100;

function weighHeaders(headers: readonly Header[]): number {
  let bytes = 0;
  for (const header of headers) bytes += header[0].length + header[1].length + HEADER_OVERHEAD;
  return bytes;
}

function weigh({ target, reason, headers, requestEdits, responseEdits }: LoggedRequest): number {
  const texts = target.authority.length + target.path.length + (reason?.length ?? 0);
  const edits =
    weighHeaders(requestEdits.added) + weighHeaders(responseEdits.removed) + weighHeaders(responseEdits.added);
  return texts + weighHeaders(headers) + edits;
}

/** The newest requests, in a ring that is bounded by their number and by their size. */
export class LiveLog {
  readonly #entries: (LoggedRequest | undefined)[] = new Array(MAX_ENTRIES).fill(undefined);
  readonly #weights = new Uint32Array(MAX_ENTRIES);
  #first = 0;
  #count = 0;
  #bytes = 0;

  add(entry: LoggedRequest): void {
    const weight = weigh(entry);
    while (this.#count === MAX_ENTRIES || (this.#count > 0 && this.#bytes + weight > MAX_BYTES)) this.#dropOldest();
    const place = (this.#first + this.#count++) % MAX_ENTRIES;
    this.#entries[place] = entry;
    this.#weights[place] = weight;
    this.#bytes += weight;
  }

  /** Oldest first. */
  list(): LoggedRequest[] {
    const inOrder = [...this.#entries.slice(this.#first), ...this.#entries.slice(0, this.#first)];
    return inOrder.filter((entry) => entry !== undefined);
  }

  clear(): void {
    while (this.#count > 0) this.#dropOldest();
  }

  #dropOldest(): void {
    this.#bytes -= this.#weights[this.#first] ?? 0;
    this.#entries[this.#first] = undefined;
    this.#first = (this.#first + 1) % MAX_ENTRIES;
    this.#count--;
  }
}
