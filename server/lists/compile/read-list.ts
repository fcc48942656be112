import { evaluatePreprocessor } from '@ghostery/adblocker';
import { EACH_LINE } from '../../../shared/syntax/lines.ts';
import { type ListMarks, NO_MARKS } from '../../../shared/syntax/subscriptions.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { PageRuleCollector } from '../page/collector.ts';
import { readHostLine } from './host-lines.ts';
import { HostTableBuilder } from './host-table.ts';
import { NetworkRuleCollector } from './network-collector.ts';
import type { RulePlace } from './rule-place.ts';

export interface ListSummary {
  title?: string;
  /** How long its author says that a copy stays fresh. */
  expiresInHours?: number;
  network: number;
  hiding: number;
  skipped: number;
}

/** Where the rules of all lists are gathered, so that one list's exceptions hold for the others too. */
export class RuleCollection {
  readonly hosts = new HostTableBuilder();
  readonly network = new NetworkRuleCollector(this.hosts);
  readonly pages = new PageRuleCollector();
}

const MAX_LINE_LENGTH = 32 * 1024;
const MAX_TITLE_LENGTH = 80;
const HEADER_LINES = 50;
/** In a file without Adblock's header or comments, a stray word must not block every URL that contains it. */
const ADBLOCK_SYNTAX = /^(@@|\||[^:]*[/*^$])|\.[a-z]+$/;
const COSMETIC_SEPARATOR = /#@?(\$\?|[$?%])?#|^[^/|^$]*\$@?\$./;
/** Any other line that starts with "#" is a comment. */
const GENERIC_HIDING = /^#@?(\$\?|[$?%])?#(?!##)\S/;
/** For `!#if`: a proxy is no particular browser and has none of their abilities. */
const ENVIRONMENT = new Map<string, boolean>();

/** Reads one list, line by line: real lists mix the formats. */
class ListReader {
  readonly summary: ListSummary = { network: 0, hiding: 0, skipped: 0 };
  readonly #rules: RuleCollection;
  readonly #list: number;
  readonly #marks: ListMarks;
  readonly #conditions: boolean[] = [];
  #isAdblock = false;
  #line = 0;

  constructor(rules: RuleCollection, list: number, marks: ListMarks) {
    this.#marks = marks;
    this.#rules = rules;
    this.#list = list;
  }

  read(bytes: string): void {
    this.#line++;
    const text = bytesToText(bytes).trim();
    if (text === '') return;
    if (text.length > MAX_LINE_LENGTH) this.summary.skipped++;
    else if (/^(!|\[adblock|\[ublock)/i.test(text)) this.#readAdblockComment(text);
    else if (text.startsWith('#') && !GENERIC_HIDING.test(text)) this.#readHeader(text);
    else if (!this.#conditions.includes(false)) this.#readRule(text);
  }

  #readAdblockComment(text: string): void {
    this.#isAdblock = true;
    if (text.startsWith('!#if ')) this.#conditions.push(evaluatePreprocessor(text.slice(5).trim(), ENVIRONMENT));
    else if (text === '!#else' && this.#conditions.length > 0) this.#conditions.push(!this.#conditions.pop());
    else if (text === '!#endif') this.#conditions.pop();
    else if (text.startsWith('!#include ')) this.summary.skipped++;
    else this.#readHeader(text);
  }

  #readHeader(text: string): void {
    if (this.#line > HEADER_LINES) return;
    const title = /^[!#]\s*Title:\s*(\S.*)/i.exec(text)?.[1];
    if (title) this.summary.title ??= title.replace(/\p{C}/gu, ' ').slice(0, MAX_TITLE_LENGTH);
    const [, count, unit] = /^[!#]\s*Expires:\s*(\d+)\s*([dh])/i.exec(text) ?? [];
    if (count) this.summary.expiresInHours ??= Number(count) * (unit?.toLowerCase() === 'd' ? 24 : 1);
  }

  #readRule(text: string): void {
    // To Adblock ".example.com" is a piece of a URL; to everyone else it is a domain.
    const hostLine = readHostLine(!this.#isAdblock && text.startsWith('.') ? text.slice(1) : text);
    if (hostLine) {
      const { names, form } = hostLine;
      for (const name of names) this.#rules.hosts.add({ name, form, list: this.#list, line: this.#line });
      this.summary.network += names.length;
      return;
    }
    const isCosmetic = COSMETIC_SEPARATOR.test(text);
    if (!isCosmetic && this.#addNetworkRule(text)) this.summary.network++;
    else if (isCosmetic && this.#addHidingRule(text)) this.summary.hiding++;
    else this.summary.skipped++;
  }

  #addNetworkRule(text: string): boolean {
    if (!this.#isAdblock && !ADBLOCK_SYNTAX.test(text)) return false;
    return this.#rules.network.add(text, this.#place()) === undefined;
  }

  #addHidingRule(text: string): boolean {
    // Hosts files head their parts with comments such as "##Video ads".
    if (!this.#isAdblock && /^##([a-z]+( |$)|#( |$))/i.test(text)) return false;
    return this.#rules.pages.add(text, this.#place()) === undefined;
  }

  #place(): RulePlace {
    const { isTrusted, blocksTunnels } = this.#marks;
    return { list: this.#list, line: this.#line, isTrusted, blocksTunnels };
  }
}

/** Adds the rules of a list's bytes to the collection, under the list's position. */
export function readList(bytes: string, list: number, rules: RuleCollection, marks: ListMarks = NO_MARKS): ListSummary {
  const reader = new ListReader(rules, list, marks);
  for (const [, line = ''] of bytes.matchAll(EACH_LINE)) reader.read(line);
  return reader.summary;
}
