import type { PackedRequest } from './packed-request.ts';

const MAX_ENTRIES = 5000;
const MAX_BYTES = 12 * 2 ** 20;

function weigh({ lines, host, identity, reason }: PackedRequest): number {
  return lines.length + host.length + identity.length + (reason?.length ?? 0);
}

/** The newest requests, in a ring that is bounded by their number and by their size. */
export class LiveLog {
  readonly #entries: (PackedRequest | undefined)[] = new Array(MAX_ENTRIES).fill(undefined);
  readonly #weights = new Uint32Array(MAX_ENTRIES);
  #first = 0;
  #count = 0;
  #bytes = 0;

  add(entry: PackedRequest): void {
    const weight = weigh(entry);
    while (this.#count === MAX_ENTRIES || (this.#count > 0 && this.#bytes + weight > MAX_BYTES)) this.#dropOldest();
    const place = (this.#first + this.#count++) % MAX_ENTRIES;
    this.#entries[place] = entry;
    this.#weights[place] = weight;
    this.#bytes += weight;
  }

  /** Oldest first. */
  list(): PackedRequest[] {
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
