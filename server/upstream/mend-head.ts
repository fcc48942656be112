// Old servers and devices write response heads that browsers take but Node's parser refuses, even when lenient.
import { MAX_HEAD_BYTES } from '../http/headers.ts';

const LF = 0x0a;
const CR = 0x0d;
const NO_BYTES = Buffer.alloc(0);
const HEAD_STARTS = ['HTTP/', 'ICY'];
const INTERIM = /^HTTP\/1\.[01] 1(?!01)/;
const SOUND_HEAD = /^HTTP\/1\.[01] \d{3}[^\n]*(?:\n[\w-]+:[^\n]*)*$/;
const DOUBTFUL_FRAMING = /\n(content-length|transfer-encoding):(?:[^\n]*[,\t]|.*\n\1:)/is;
const STATUS_LINE = /^(?:(HTTP\/1\.[01])|ICY)[ \t]+(\d{3}.*)$/;
const HEADER_LINE = /^([\w!#$%&'*+.^`|~-]+)[ \t]*:(.*)$/;
const FRAMING = /^(content-length|transfer-encoding)$/i;

/** Keeps each value of a framing header once. Values that differ all stay, and the response is then refused. */
function mendHeaders(lines: readonly string[]): string[] {
  const framing = new Set<string>();
  return lines.flatMap((line) => {
    const [, name, value = ''] = HEADER_LINE.exec(line) ?? [];
    if (name === undefined) return [];
    if (!FRAMING.test(name)) return [`${name}:${value}`];
    const items = value.split(',').map((item) => `${name.toLowerCase()}: ${item.trim().toLowerCase()}`);
    const unseen = [...new Set(items)].filter((item) => !item.endsWith(': ') && !framing.has(item));
    for (const item of unseen) framing.add(item);
    return unseen;
  });
}

function mend(head: string): string | undefined {
  const [first = '', ...lines] = head.replace(/\r?\n[ \t]+/g, ' ').split(/\r?\n/);
  // Internet radio answers "ICY 200 OK".
  const [, version = 'HTTP/1.0', status] = STATUS_LINE.exec(first) ?? [];
  return status === undefined ? undefined : [`${version} ${status}`, ...mendHeaders(lines)].join('\r\n');
}

/** Where the empty line after a head ends; -1 where it has not come. */
function endOfHead(data: Buffer, from: number): number {
  for (let at = data.indexOf(LF, from); at >= 0; at = data.indexOf(LF, at + 1)) {
    if (data[at + 1] === LF) return at + 2;
    if (data[at + 1] === CR && data[at + 2] === LF) return at + 3;
  }
  return -1;
}

function mayBeHead(data: Buffer): boolean {
  const start = data.toString('latin1', 0, 5);
  return data.length <= MAX_HEAD_BYTES && HEAD_STARTS.some((each) => each.startsWith(start) || start.startsWith(each));
}

function withoutLeadingLineEnds(data: Buffer): Buffer {
  let start = 0;
  while (data[start] === CR || data[start] === LF) start++;
  return start === 0 ? data : data.subarray(start);
}

/** Makes the heads of one response readable, interim ones included, however they are split. A sound one stays as it is. */
export class HeadMender {
  /** All that comes from now on is for the parser as it is. */
  isDone = false;
  #held: Buffer = NO_BYTES;

  /** Gives what the parser may read by now. */
  pass(data: Buffer): Buffer {
    const passed: Buffer[] = [];
    let searched = Math.max(0, this.#held.length - 2);
    let rest = this.#held.length === 0 ? withoutLeadingLineEnds(data) : Buffer.concat([this.#held, data]);
    for (let end = endOfHead(rest, searched); end >= 0; end = endOfHead(rest, searched)) {
      const head = rest.toString('latin1', 0, end).replace(/\r?\n\r?\n$/, '');
      const mended = SOUND_HEAD.test(head) && !DOUBTFUL_FRAMING.test(head) ? undefined : mend(head);
      this.isDone = !INTERIM.test(mended ?? head);
      if (this.isDone && mended === undefined) break;
      passed.push(Buffer.from(`${mended ?? head}\r\n\r\n`, 'latin1'));
      rest = rest.subarray(end);
      if (this.isDone) break;
      rest = withoutLeadingLineEnds(rest);
      searched = 0;
    }
    this.isDone ||= !mayBeHead(rest);
    if (!this.isDone) this.#held = rest;
    else if (passed.length === 0) return rest;
    return Buffer.concat(this.isDone ? [...passed, rest] : passed);
  }
}
