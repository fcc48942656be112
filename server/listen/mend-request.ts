// Node's parser refuses bytes above 127 in a URL, which curl sends, and lines that end in a bare LF, which SSH helpers
// send. Its lenient mode takes neither, and would loosen the framing of bodies.
import { MAX_HEAD_BYTES } from '../http/headers.ts';

/** What the parser was not shown of a head. */
export interface Mends {
  /** The request target as it was sent, where it may have been changed. */
  address?: string;
  hadBareLineFeed?: boolean;
}

const LF = 0x0a;
const CR = 0x0d;
const NO_BYTES = Buffer.alloc(0);
const HIGH_BYTES = /[\x80-\xff]/g;
const BLANK_LINE = '\r\n\r\n';
/** A head that needs no mending, from its first byte to its last. */
const SOUND_HEAD = /^[ -~]+\r\n(?:[^\r\n]+\r\n)*\r\n/;
const MAX_SOUND_BYTES = 4096;

/** Stands between a client and the parser. It changes heads only, and where a message ends is the parser's word. */
export class RequestMender {
  /** Of the head that is being passed on. */
  mends: Mends = {};
  #rest: Buffer = NO_BYTES;
  #bodyBytes = 0;
  /** While a chunked body passes: whether the parser has seen the end of the last message that it began. */
  #isComplete: (() => boolean) | undefined;
  #lastBytes = '';
  /** Until its end has come. */
  #requestLine: string | undefined = '';
  #previousByte = LF;
  #isLineEmpty = true;

  receive(data: Buffer): void {
    this.#rest = data;
  }

  /** The next piece for the parser: never more than one head, so that `expectBody` can follow it. */
  next(): Buffer | undefined {
    if (this.#rest.length === 0) return undefined;
    if (this.#isComplete?.() && this.#lastBytes === BLANK_LINE) this.#isComplete = undefined;
    if (this.#isComplete) return this.#takeChunked();
    if (this.#bodyBytes === 0) return this.#takeHead();
    const body = this.#take(this.#bodyBytes);
    this.#bodyBytes -= body.length;
    return body;
  }

  /** For each request that the parser finds. */
  expectBody(length: number | 'chunked', isComplete: () => boolean): void {
    if (length === 'chunked' || this.#isComplete) this.#isComplete = isComplete;
    else this.#bodyBytes = length;
  }

  /** What has come and was not passed on. */
  takeRest(): Buffer {
    return this.#take(this.#rest.length);
  }

  #take(count: number): Buffer {
    const data = this.#rest;
    const isAll = count >= data.length;
    this.#rest = isAll ? NO_BYTES : data.subarray(count);
    return isAll ? data : data.subarray(0, count);
  }

  /** Heads are looked at again once a message is complete at a blank line, where no other can have begun. */
  #takeChunked(): Buffer {
    this.mends = {};
    const piece = this.takeRest();
    this.#lastBytes = (this.#lastBytes + piece.toString('latin1', Math.max(0, piece.length - 4))).slice(-4);
    return piece;
  }

  #takeHead(): Buffer {
    if (this.#requestLine === '') {
      this.mends = {};
      const sound = SOUND_HEAD.exec(this.#rest.toString('latin1', 0, MAX_SOUND_BYTES));
      if (sound) return this.#take(sound[0].length);
    }
    const line = this.#take(this.#rest.indexOf(LF) + 1 || this.#rest.length);
    const isEnded = line.at(-1) === LF;
    const isBare = isEnded && (line.at(-2) ?? this.#previousByte) !== CR;
    this.#previousByte = line.at(-1) ?? LF;
    this.mends.hadBareLineFeed ||= isBare;
    const text = line.toString('latin1');
    const shown = this.#requestLine === undefined ? text : text.replace(HIGH_BYTES, '~');
    this.#follow(text, isEnded);
    return Buffer.from(isBare ? `${shown.slice(0, -1)}\r\n` : shown, 'latin1');
  }

  /** Keeps track of where in the head the next byte stands. */
  #follow(text: string, endsLine: boolean): void {
    if (this.#requestLine !== undefined) this.#requestLine = (this.#requestLine + text).slice(0, MAX_HEAD_BYTES);
    this.#isLineEmpty &&= /^[\r\n]*$/.test(text);
    if (!endsLine) return;
    if (this.#requestLine !== undefined) this.mends.address = /^[^ ]+ +([^ \r\n]+)/.exec(this.#requestLine)?.[1];
    // An empty line ends a head, and before one it is skipped.
    this.#requestLine = this.#isLineEmpty ? '' : undefined;
    this.#isLineEmpty = true;
  }
}
