import type { LogRow } from '../../shared/api/request-log.ts';
import { fileName } from '../../shared/text/file-name.ts';
import type { Batch, ClientCount, Count, TimedTally } from '../store/traffic.ts';
import { displayHost, patternOf } from './log-rows.ts';
import type { RuleNote } from './logged-request.ts';
import type { PackedRequest } from './packed-request.ts';

/** Counts and tallies are kept for spans of this length. */
export const SLOT_MILLISECONDS = 300_000;
/** Each client's counts are kept for longer spans, or they would crowd out the tallies. */
const CLIENT_SLOT_MILLISECONDS = 3_600_000;
/** Handing a batch to the store's thread copies it, so each is small. */
const BATCH_SIZE = 1000;
/** Of each kind. Reached only in a flood, or when the database is out of use for long. */
const MAX_WAITING = 10_000;

function placeOf({ file, source }: RuleNote): string {
  if (source === 'temporary') return 'Temporary rule';
  return source === 'list' ? `List: ${file}` : fileName(file);
}

function slotOf({ id }: PackedRequest): number {
  return Math.floor(id / 1000 / SLOT_MILLISECONDS) * SLOT_MILLISECONDS;
}

/** What a blocked request adds to the lists of hosts and rules. */
export function talliesOf(entry: PackedRequest): TimedTally[] {
  const time = slotOf(entry);
  const host: TimedTally = { time, kind: 'host', name: displayHost(entry.host), place: '', count: 1 };
  if (!entry.rule) return [host];
  return [host, { time, kind: 'rule', name: patternOf(entry) ?? '', place: placeOf(entry.rule), count: 1 }];
}

/** What a request adds to its client's counts. */
export function clientCountOf({ id, identity, verdict }: PackedRequest): ClientCount {
  const time = Math.floor(id / 1000 / CLIENT_SLOT_MILLISECONDS) * CLIENT_SLOT_MILLISECONDS;
  return { time, address: identity, requests: 1, blocked: verdict === 'blocked' ? 1 : 0 };
}

function keyOf({ time, name, place }: TimedTally): string {
  return `${time / SLOT_MILLISECONDS} ${name}\n${place}`;
}

/** What has yet to be written. */
export class Backlog {
  readonly #counts = new Map<number, Count>();
  readonly #tallies = new Map<string, TimedTally>();
  /** By address. They wait for seconds, so each goes to the span of its first request. */
  readonly #clients = new Map<string, ClientCount>();
  #rows: LogRow[] = [];

  get isEmpty(): boolean {
    return this.#counts.size + this.#clients.size + this.#tallies.size + this.#rows.length === 0;
  }

  get hasFullBatch(): boolean {
    return this.#rows.length >= BATCH_SIZE || this.#tallies.size >= BATCH_SIZE;
  }

  get totals(): Omit<Batch, 'rows'> {
    return {
      counts: [...this.#counts.values()],
      clients: [...this.#clients.values()],
      tallies: [...this.#tallies.values()],
    };
  }

  count(entry: PackedRequest): void {
    this.#addCount(slotOf(entry), 1, entry.verdict === 'blocked' ? 1 : 0);
  }

  countClient(entry: PackedRequest): void {
    const known = this.#clients.get(entry.identity);
    if (!known) {
      this.#addClient(clientCountOf(entry));
      return;
    }
    known.requests++;
    if (entry.verdict === 'blocked') known.blocked++;
  }

  addTallies(tallies: readonly TimedTally[]): void {
    for (const tally of tallies) {
      const key = keyOf(tally);
      const known = this.#tallies.get(key);
      if (known) known.count += tally.count;
      // The copy lets go of the URL that the name is a slice of.
      else if (this.#tallies.size < MAX_WAITING) this.#tallies.set(key, structuredClone(tally));
    }
  }

  addRow(row: LogRow): void {
    if (this.#rows.length < MAX_WAITING) this.#rows.push(row);
  }

  take(): Batch {
    const { counts, clients, tallies: all } = this.totals;
    const tallies = all.slice(0, BATCH_SIZE);
    this.#counts.clear();
    this.#clients.clear();
    for (const tally of tallies) this.#tallies.delete(keyOf(tally));
    return { counts, clients, tallies, rows: this.#rows.splice(0, BATCH_SIZE) };
  }

  /** For a batch that could not be written. */
  putBack({ counts, clients, tallies, rows }: Batch): void {
    for (const { time, requests, blocked } of counts) this.#addCount(time, requests, blocked);
    for (const count of clients) this.#addClient(count);
    this.addTallies(tallies);
    this.#rows = [...rows, ...this.#rows].slice(-MAX_WAITING);
  }

  #addClient(count: ClientCount): void {
    const known = this.#clients.get(count.address);
    if (known) {
      known.requests += count.requests;
      known.blocked += count.blocked;
    } else if (this.#clients.size < MAX_WAITING) {
      this.#clients.set(count.address, count);
    }
  }

  #addCount(time: number, requests: number, blocked: number): void {
    // A small integer is the cheapest key.
    const slot = time / SLOT_MILLISECONDS;
    const known = this.#counts.get(slot);
    if (known) {
      known.requests += requests;
      known.blocked += blocked;
    } else if (this.#counts.size < MAX_WAITING) {
      this.#counts.set(slot, { time, requests, blocked });
    }
  }
}
