import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2';

/** `start` and `end` are offsets in the body, brackets included. */
export interface TagListener {
  startTag(name: string, attributes: Map<string, string>, start: number, end: number, isSelfClosing: boolean): void;
  endTag(name: string, start: number, end: number): void;
  text(bytes: string): void;
}

function ignore(): void {}

/** Reads the tags of a body that comes in pieces, one character a byte. */
export class TagReader {
  /** All before this offset has been told to the listener. */
  told = 0;
  readonly #listener: TagListener;
  readonly #tokenizer: Tokenizer;
  /** The body from `#windowStart` on. */
  #window = '';
  #windowStart = 0;
  #unfed = '';
  #tag = { name: '', start: 0, attributes: new Map<string, string>() };
  #attribute = { name: '', value: '' };

  constructor(listener: TagListener) {
    this.#listener = listener;
    this.#tokenizer = new Tokenizer({ decodeEntities: false }, this.#callbacks());
  }

  write(piece: string, isLast: boolean): void {
    if (this.told > this.#windowStart) this.#window = this.#window.slice(this.told - this.#windowStart);
    this.#windowStart = this.told;
    this.#window += piece;
    // The tokenizer tells of an end tag before its ">" has come, so it is given none that is unfinished.
    if (this.#unfed.length > 1 && !isLast && !piece.includes('>')) {
      this.#unfed += piece;
      return;
    }
    const text = this.#unfed + piece;
    const unfinished = /<(?:\/|$)/g;
    unfinished.lastIndex = text.lastIndexOf('>') + 1;
    const cut = isLast ? text.length : (unfinished.exec(text)?.index ?? text.length);
    this.#unfed = text.slice(cut);
    this.#tokenizer.write(text.slice(0, cut));
    if (isLast) this.#tokenizer.end();
  }

  #slice(start: number, end: number): string {
    return this.#window.slice(Math.max(0, start - this.#windowStart), end - this.#windowStart);
  }

  #callbacks(): TokenizerCallbacks {
    const passOver = (_start: number, last: number): void => {
      this.told = last + 1;
    };
    return {
      onopentagname: (start, end) => {
        this.#tag = { name: this.#slice(start, end).toLowerCase(), start: start - 1, attributes: new Map() };
      },
      onattribname: (start, end) => {
        this.#attribute = { name: this.#slice(start, end).toLowerCase(), value: '' };
      },
      onattribdata: (start, end) => {
        this.#attribute.value += this.#slice(start, end);
      },
      onattribend: () => {
        const { name, value } = this.#attribute;
        if (!this.#tag.attributes.has(name)) this.#tag.attributes.set(name, value);
      },
      onopentagend: (last) => this.#endStartTag(last, false),
      onselfclosingtag: (last) => this.#endStartTag(last, true),
      onclosetag: (start, end) => this.#readEndTag(start, end),
      ontext: (start, end) => {
        // At the end of a body that was cut within a tag, it tells of text that starts nowhere.
        if (start >= 0) this.#listener.text(this.#slice(start, end));
        this.told = end;
      },
      oncomment: passOver,
      oncdata: passOver,
      ondeclaration: passOver,
      onprocessinginstruction: passOver,
      onattribentity: ignore,
      ontextentity: ignore,
      onend: ignore,
    };
  }

  #endStartTag(last: number, isSelfClosing: boolean): void {
    const { name, attributes, start } = this.#tag;
    this.told = last + 1;
    this.#listener.startTag(name, attributes, start, this.told, isSelfClosing);
  }

  #readEndTag(nameStart: number, nameEnd: number): void {
    const first = this.#window.lastIndexOf('<', nameStart - this.#windowStart);
    const last = this.#window.indexOf('>', nameEnd - this.#windowStart);
    if (last < 0) return;
    this.told = this.#windowStart + last + 1;
    this.#listener.endTag(this.#slice(nameStart, nameEnd).toLowerCase(), this.#windowStart + first, this.told);
  }
}
