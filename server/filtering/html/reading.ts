import { Parser } from 'htmlparser2';
import type { HtmlElement, Reading } from './tree.ts';

/** No real page comes near it, and it takes well under a second. */
const MAX_STEPS = 2_000_000;
/** Their text has no character references. */
const LITERAL = ['script', 'style', 'xmp'];

export class TooMuchWork extends Error {}

function decoderFor(charset: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(charset);
  } catch {
    return new TextDecoder();
  }
}

function resolveReferences(text: string): string {
  if (!text.includes('&')) return text;
  let resolved = text;
  const onattribute = (_name: string, value: string): void => {
    resolved = value;
  };
  new Parser({ onattribute }).end(`<a b="${text.replaceAll('"', '&quot;')}">`);
  return resolved;
}

/** Turns a page's bytes into the text that a browser would see, for the few places that a rule asks about. */
export class PageReading implements Reading {
  readonly #decoder: InstanceType<typeof TextDecoder>;
  readonly #texts = new WeakMap<HtmlElement, string>();
  #steps = 0;

  constructor(charset: string) {
    this.#decoder = decoderFor(charset);
  }

  attributeOf({ attributes }: HtmlElement, name: string): string | undefined {
    const bytes = attributes.get(name);
    return bytes && resolveReferences(this.#decode(bytes));
  }

  textOf(element: HtmlElement): string {
    const known = this.#texts.get(element);
    if (known !== undefined) return known;
    const resolve = LITERAL.includes(element.name) ? String : resolveReferences;
    let text = '';
    for (const part of element.content) text += 'bytes' in part ? resolve(this.#decode(part.bytes)) : this.textOf(part);
    this.#texts.set(element, text);
    return text;
  }

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_STEPS) throw new TooMuchWork();
  }

  #decode(bytes: string): string {
    const text = /[\x80-\xff]/.test(bytes) ? this.#decoder.decode(Buffer.from(bytes, 'latin1')) : bytes;
    return text.replace(/\r\n?/g, '\n');
  }
}
