import { asBuffer } from '../../base/as-buffer.ts';
/** How a list wrote a name. A hosts file means that very host; the other forms take in its subdomains. */
export type HostForm = (typeof FORMS)[number];

interface HostEntry {
  readonly name: string;
  readonly form: HostForm;
  /** The position of its list among those compiled. */
  readonly list: number;
  readonly line: number;
}

/** Two flat arrays, which pass between threads without a copy and give the garbage collector no work. */
export interface HostTableData {
  /** One record after another, laid out as the offsets below say. */
  readonly records: Uint8Array<ArrayBuffer>;
  /** A hash table with linear probing. Each slot is a record's position plus one, or zero. */
  readonly slots: Uint32Array<ArrayBuffer>;
}

const FORMS = ['hosts', 'domain', 'adblock'] as const;
const HOSTS_FORM = FORMS.indexOf('hosts');
const [LENGTH, FORM, LIST, LINE, NAME] = [0, 1, 2, 4, 8];
const DOT = 0x2e;
const HASH_START = 0x811c9dc5;

/** FNV-1a. Names are hashed from their end, so that one pass gives the hash of every parent domain. */
function extendHash(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

function firstSlot(hash: number, slots: Uint32Array): number {
  return (hash ^ (hash >>> 15)) & (slots.length - 1);
}

/** The whole hosts that the lists block, at about 35 bytes a name. */
export class HostTable {
  readonly #records: Buffer;
  readonly #slots: Uint32Array;

  constructor({ records, slots }: HostTableData) {
    this.#records = asBuffer(records);
    this.#slots = slots;
  }

  /** An entry that covers the host, which is in lower case. */
  find(host: string): HostEntry | undefined {
    let hash = HASH_START;
    for (let start = host.length - 1; start >= 0; start--) {
      hash = extendHash(hash, host.charCodeAt(start));
      if (start > 0 && host.charCodeAt(start - 1) !== DOT) continue;
      const entry = this.#findSuffix(host, start, hash);
      if (entry) return entry;
    }
    return undefined;
  }

  #findSuffix(host: string, start: number, hash: number): HostEntry | undefined {
    const records = this.#records;
    const slots = this.#slots;
    const length = host.length - start;
    for (let slot = firstSlot(hash, slots); slots[slot]; slot = (slot + 1) % slots.length) {
      const at = (slots[slot] ?? 0) - 1;
      if (records[at + LENGTH] !== length || (start > 0 && records[at + FORM] === HOSTS_FORM)) continue;
      let same = 0;
      while (same < length && records[at + NAME + same] === host.charCodeAt(start + same)) same++;
      const form = FORMS[records[at + FORM] ?? 0];
      if (same < length || !form) continue;
      const list = records.readUInt16LE(at + LIST);
      return { name: host.slice(start), form, list, line: records.readUInt32LE(at + LINE) };
    }
    return undefined;
  }
}

export class HostTableBuilder {
  #records = Buffer.alloc(64 * 1024);
  #size = 0;
  #count = 0;
  readonly #cancelled = new Set<string>();

  /** The name is ASCII, in lower case, and at most 253 long. */
  add({ name, form, list, line }: HostEntry): void {
    const at = this.#size;
    this.#size += NAME + name.length;
    if (this.#size > this.#records.length) this.#records = Buffer.concat([this.#records], this.#size * 2);
    this.#records[at + LENGTH] = name.length;
    this.#records[at + FORM] = FORMS.indexOf(form);
    this.#records.writeUInt16LE(list, at + LIST);
    this.#records.writeUInt32LE(line, at + LINE);
    this.#records.write(name, at + NAME, 'latin1');
    this.#count++;
  }

  /** Takes a name out, whether it is added before or after. */
  cancel(name: string): void {
    this.#cancelled.add(name);
  }

  /** Lists overlap a lot, so only the first of equal entries is kept. */
  finish(): HostTableData {
    const records = this.#records;
    const slots = new Uint32Array(2 ** Math.ceil(Math.log2(this.#count * 1.5 + 1)));
    let kept = 0;
    for (let at = 0; at < this.#size; ) {
      const end = this.#endOf(at);
      if (!this.#cancelled.has(records.toString('latin1', at + NAME, end))) {
        const slot = this.#slotFor(at, slots);
        if (slots[slot] === 0) {
          slots[slot] = kept + 1;
          kept += records.copy(records, kept, at, end);
        }
      }
      at = end;
    }
    return { records: new Uint8Array(records.subarray(0, kept)), slots };
  }

  #endOf(record: number): number {
    return record + NAME + (this.#records[record + LENGTH] ?? 0);
  }

  /** The slot of an equal record, or else the free one where this belongs. */
  #slotFor(record: number, slots: Uint32Array): number {
    const records = this.#records;
    const end = this.#endOf(record);
    let hash = HASH_START;
    for (let at = end - 1; at >= record + NAME; at--) hash = extendHash(hash, records[at] ?? 0);
    let slot = firstSlot(hash, slots);
    for (; slots[slot]; slot = (slot + 1) % slots.length) {
      const other = (slots[slot] ?? 0) - 1;
      if (records[other + FORM] !== records[record + FORM]) continue;
      if (records.compare(records, other + NAME, this.#endOf(other), record + NAME, end) === 0) break;
    }
    return slot;
  }
}
