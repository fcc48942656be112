/** Code that runs for every header reads it by index, since destructuring an array costs an iterator. */
export type Header = readonly [name: string, value: string];

/** The limit on the head of a request or response, well above 64 KB of cookies. */
export const MAX_HEAD_BYTES = 256 * 1024;
export const MAX_HEADERS = 1000;

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

export function isValidHeader(header: Header): boolean {
  return HEADER_NAME.test(header[0]) && HEADER_VALUE.test(header[1]);
}

/** A test for a few names in lower case. Most headers fail it by their length, without being put in lower case. */
export function namedAnyOf(...lowerNames: readonly string[]): (header: Header) => boolean {
  const byLength: string[][] = [];
  for (const name of lowerNames) byLength[name.length] = [...(byLength[name.length] ?? []), name];
  return (header) => byLength[header[0].length]?.includes(header[0].toLowerCase()) === true;
}

export function formatHeader(header: Header): string {
  return `${header[0]}: ${header[1]}`;
}

/** A line without a colon gives a header without a name, which is not valid. */
export function parseHeader(line: string): Header {
  const colon = line.indexOf(':');
  return [line.slice(0, Math.max(0, colon)), line.slice(colon + 1).replace(/^[ \t]+/, '')];
}

export function isNamed(header: Header, lowerName: string): boolean {
  return header[0].length === lowerName.length && header[0].toLowerCase() === lowerName;
}

/** Headers in their order and case, as bytes. Methods take names in lower case, except where they add a header. */
export class HeaderList {
  /** Replaced on every change and never altered, so whoever keeps it keeps the headers of that moment. */
  entries: readonly Header[];

  constructor(entries: readonly Header[] = []) {
    this.entries = entries;
  }

  /** From Node's `rawHeaders`. */
  static fromRaw(raw: readonly string[]): HeaderList {
    const entries: Header[] = [];
    for (let at = 0; at < raw.length; at += 2) entries.push([raw[at] ?? '', raw[at + 1] ?? '']);
    return new HeaderList(entries);
  }

  toRaw(): string[] {
    const raw: string[] = [];
    for (const header of this.entries) raw.push(header[0], header[1]);
    return raw;
  }

  /** The value of the last header of that name. */
  get(lowerName: string): string | undefined {
    for (let at = this.entries.length - 1; at >= 0; at--) {
      const header = this.entries[at];
      if (header && isNamed(header, lowerName)) return header[1];
    }
    return undefined;
  }

  has(lowerName: string): boolean {
    return this.get(lowerName) !== undefined;
  }

  count(lowerName: string): number {
    let count = 0;
    for (const header of this.entries) if (isNamed(header, lowerName)) count++;
    return count;
  }

  /** The items of a comma-separated header, from all its lines, in lower case. */
  tokens(lowerName: string): string[] {
    const tokens: string[] = [];
    for (const header of this.entries) {
      if (!isNamed(header, lowerName)) continue;
      const value = header[1].toLowerCase();
      for (const item of value.includes(',') ? value.split(',') : [value]) {
        const token = item.trim();
        if (token !== '') tokens.push(token);
      }
    }
    return tokens;
  }

  append(name: string, value: string): void {
    this.entries = [...this.entries, [name, value]];
  }

  /** Leaves one header of that name: in the place of the first, or else at the end. */
  set(name: string, value: string): void {
    const lowerName = name.toLowerCase();
    const first = this.entries.find((header) => isNamed(header, lowerName));
    if (!first) {
      this.append(name, value);
      return;
    }
    this.removeWhere((header) => header !== first && isNamed(header, lowerName));
    if (first[1] !== value) this.update(lowerName, () => value);
  }

  /** Rewrites each header of that name in place; undefined removes it. */
  update(lowerName: string, rewrite: (value: string) => string | undefined): void {
    if (!this.has(lowerName)) return;
    const entries: Header[] = [];
    for (const header of this.entries) {
      const value = isNamed(header, lowerName) ? rewrite(header[1]) : header[1];
      if (value !== undefined) entries.push(value === header[1] ? header : [header[0], value]);
    }
    this.entries = entries;
  }

  remove(lowerName: string): void {
    if (this.has(lowerName)) this.removeWhere((header) => isNamed(header, lowerName));
  }

  removeWhere(unwanted: (header: Header) => boolean): void {
    if (this.entries.some(unwanted)) this.entries = this.entries.filter((header) => !unwanted(header));
  }
}
