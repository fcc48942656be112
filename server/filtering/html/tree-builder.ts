import { endingOfStartTag, FOREIGN, IN_HEAD, LASTING, VOID, wallsOfEndTag } from './nesting.ts';
import type { TagListener } from './tags.ts';
import type { HtmlElement } from './tree.ts';

export interface TreeListener {
  /** Text is kept only while this holds. */
  readonly isHolding: boolean;
  opened(element: HtmlElement): void;
  closed(element: HtmlElement): void;
}

/** Browsers nest no deeper either. */
const MAX_DEPTH = 512;
const NO_ATTRIBUTES = new Map<string, string>();

/** Puts tags together into elements, as a browser would. */
export class TreeBuilder implements TagListener {
  readonly #listener: TreeListener;
  readonly #open: HtmlElement[] = [];

  constructor(listener: TreeListener) {
    this.#listener = listener;
  }

  startTag(name: string, attributes: Map<string, string>, start: number, end: number, isSelfClosing: boolean): void {
    if (!this.#makeRoomFor(name, start)) return;
    this.#push(name, attributes, start);
    const isForeignAndEmpty = isSelfClosing && this.#open.some((element) => FOREIGN.has(element.name));
    if (VOID.has(name) || isForeignAndEmpty || this.#open.length > MAX_DEPTH)
      this.#closeFrom(this.#open.length - 1, end);
  }

  endTag(name: string, start: number, end: number): void {
    if (LASTING.has(name)) return;
    const walls = wallsOfEndTag(name);
    const at = this.#open.findLastIndex((element) => element.name === name || walls.has(element.name));
    if (this.#open[at]?.name !== name) return;
    this.#closeFrom(at + 1, start);
    this.#closeFrom(at, end);
  }

  text(bytes: string): void {
    const content = this.#listener.isHolding ? this.#open.at(-1)?.content : undefined;
    const last = content?.at(-1);
    if (last && 'bytes' in last) last.bytes += bytes;
    else content?.push({ bytes });
  }

  finish(end: number): void {
    this.#closeFrom(0, end);
  }

  /** Ends and starts the elements that a start tag implies. False for a tag that a browser ignores. */
  #makeRoomFor(name: string, at: number): boolean {
    if (name === 'html') return this.#open.length === 0;
    if (this.#open.length === 0) this.#push('html', NO_ATTRIBUTES, at);
    const part = this.#open[1]?.name;
    if (name === 'head') return part === undefined;
    if (name === 'body' && part === 'body') return false;
    if (part === undefined && IN_HEAD.has(name)) this.#push('head', NO_ATTRIBUTES, at);
    const leavesHead = name === 'body' || (!IN_HEAD.has(name) && this.#open.length <= 2);
    if (part !== 'body' && leavesHead) {
      this.#closeFrom(1, at);
      if (name !== 'body') this.#push('body', NO_ATTRIBUTES, at);
    }
    this.#endImplied(name, at);
    if (name === 'tr' && this.#open.at(-1)?.name === 'table') this.#push('tbody', NO_ATTRIBUTES, at);
    return true;
  }

  #endImplied(name: string, at: number): void {
    const ending = endingOfStartTag(name);
    if (!ending) return;
    const wall = this.#open.findLastIndex((element) => ending.stopsAt.has(element.name));
    const outermost = this.#open.findIndex((element, depth) => depth > wall && ending.ends.has(element.name));
    if (outermost >= 0) this.#closeFrom(outermost, at);
  }

  #push(name: string, attributes: ReadonlyMap<string, string>, start: number): void {
    const parent = this.#open.at(-1);
    const position = parent?.children.length ?? 0;
    const element: HtmlElement = { name, attributes, parent, position, children: [], content: [], start, end: start };
    parent?.children.push(element);
    if (this.#listener.isHolding) parent?.content.push(element);
    this.#open.push(element);
    this.#listener.opened(element);
  }

  #closeFrom(depth: number, end: number): void {
    for (const element of this.#open.splice(depth).reverse()) {
      element.end = end;
      this.#listener.closed(element);
    }
  }
}
