/** A URL in lower case, and where its host stands. */
export interface UrlText {
  readonly lowerUrl: string;
  readonly hostStart: number;
  readonly hostEnd: number;
}

export const NO_MATCH = -1;

const CARET = 0x5e;
const IS_SEPARATOR = Array.from({ length: 128 }, (_, code) => !/[\w%.-]/.test(String.fromCharCode(code)));

/** Where a piece ends that starts at `start`. Its "^" is one separator, or the end of the URL. */
function endFrom(piece: string, url: string, start: number): number {
  for (let offset = 0; offset < piece.length; offset++) {
    const wanted = piece.charCodeAt(offset);
    if (start + offset === url.length) return wanted === CARET && offset === piece.length - 1 ? url.length : NO_MATCH;
    const found = url.charCodeAt(start + offset);
    if (wanted === CARET ? IS_SEPARATOR[found] === false : wanted !== found) return NO_MATCH;
  }
  return start + piece.length;
}

/** A pattern with `*`, `^` and anchors. Each piece takes its first place, so nothing is ever tried again. */
export class Glob {
  readonly #start: string;
  readonly #isEndAnchored: boolean;
  readonly #pieces: readonly string[];
  /** Of each piece, the text before its first "^". */
  readonly #heads: readonly string[];

  constructor(pattern: string) {
    const [, start = '', body = '', end] = /^(\|{0,2})(.*?)(\|?)$/.exec(pattern) ?? [];
    this.#start = start;
    this.#isEndAnchored = end === '|';
    this.#pieces = body.split('*');
    this.#heads = this.#pieces.map((piece) => piece.split('^', 1)[0] ?? '');
  }

  /** Where the first match ends, or NO_MATCH. */
  endIn(url: UrlText): number {
    let at = 0;
    for (let index = 0; index < this.#pieces.length && at !== NO_MATCH; index++) at = this.#place(index, url, at);
    return at;
  }

  #place(index: number, { lowerUrl, hostStart, hostEnd }: UrlText, from: number): number {
    const piece = this.#pieces[index] ?? '';
    const head = this.#heads[index] ?? '';
    const anchor = index === 0 ? this.#start : '';
    const mustEnd = this.#isEndAnchored && index === this.#pieces.length - 1;
    const isInHost = anchor === '||';
    const lastOutsideHost = anchor === '|' ? 0 : lowerUrl.length;
    const last = isInHost ? hostEnd - 1 : lastOutsideHost;
    for (let at = isInHost ? hostStart : from; at <= last; at++) {
      at = lowerUrl.indexOf(head, at);
      if (at < 0 || at > last) break;
      if (isInHost && at > hostStart && lowerUrl[at - 1] !== '.') continue;
      const end = endFrom(piece, lowerUrl, at);
      if (end !== NO_MATCH && (!mustEnd || end === lowerUrl.length)) return end;
    }
    return NO_MATCH;
  }
}
