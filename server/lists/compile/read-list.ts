import type { SkippedGroup } from '../../../shared/api/lists.ts';
import { EACH_LINE } from '../../../shared/syntax/lines.ts';
import { type ListMarks, NO_MARKS } from '../../../shared/syntax/subscriptions.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import type { SkipReason } from '../unusable-rule.ts';
import { CONDITION_LINE, Conditions } from './conditions.ts';
import { hasBrowserRules } from './host-pattern-lines.ts';
import type { Includes, Part } from './includes.ts';
import { type RuleCollection, RuleLines } from './rule-lines.ts';
import { SkippedLines } from './skipped-lines.ts';

export interface ListSummary {
  title?: string;
  /** How long its author says that a copy stays fresh. */
  expiresInHours?: number;
  network: number;
  hiding: number;
  skipped: number;
  skippedLines: SkippedGroup[];
}

export interface ReadingOptions extends ListMarks {
  /** It is in Adblock's syntax, whether or not it has the header. */
  readonly isAdblock?: boolean;
  /** Without it, the list may include nothing. */
  readonly includes?: Pick<Includes, 'open'>;
  /** Gives an included file a position among the lists, so that its rules can be traced to it. */
  readonly placePart?: (part: Part) => number;
}

/** What the files of one list share. */
interface Reading extends ReadingOptions {
  readonly rules: RuleCollection;
  readonly summary: Omit<ListSummary, 'skipped' | 'skippedLines'>;
  readonly skipped: SkippedLines;
}

const MAX_LINE_LENGTH = 32 * 1024;
const MAX_TITLE_LENGTH = 80;
const HEADER_LINES = 50;
const ADBLOCK_COMMENT = /^(!|\[(adblock|ublock|adguard))/i;
/** A zone's comments start with ";". A rule for pages may start with "#", but not with "# " or a row of them. */
const OTHER_COMMENT = /^(;(\s|;|$)|#(?!@?(\$\?|[$?%])?#(?!##)\S))/;
const INCLUDE_LINE = /^!#include\s+(\S.*)/;

/** Reads one file of a list, line by line. */
class FileReader {
  readonly #reading: Reading;
  readonly #list: number;
  readonly #part: Part | undefined;
  readonly #ruleLines: RuleLines;
  readonly #conditions = new Conditions();
  readonly #dialect: { isAdblock: boolean; isForBrowsers: boolean };
  #line = 0;

  constructor(reading: Reading, list: number, isAdblock: boolean, part?: Part) {
    this.#reading = reading;
    this.#list = list;
    this.#part = part;
    this.#ruleLines = new RuleLines(reading.rules);
    this.#dialect = { isAdblock, isForBrowsers: false };
  }

  read(bytes: string): void {
    this.#dialect.isForBrowsers = hasBrowserRules(bytes);
    for (const [, lineBytes = ''] of bytes.matchAll(EACH_LINE)) {
      this.#line++;
      const text = bytesToText(lineBytes).trim();
      const reason = text === '' ? undefined : this.#readLine(text);
      if (reason !== undefined) this.#skip(reason, this.#line, text);
    }
    const { unclosed } = this.#conditions;
    if (unclosed) this.#skip('it has no !#endif, so the rest of the file is left out', unclosed.line, unclosed.text);
  }

  #skip(reason: SkipReason, line: number, text: string): void {
    this.#reading.skipped.add(reason, { file: this.#part?.name, line, text });
  }

  #readLine(text: string): SkipReason | undefined {
    const isAdblockComment = ADBLOCK_COMMENT.test(text);
    this.#dialect.isAdblock ||= isAdblockComment;
    if (isAdblockComment && CONDITION_LINE.test(text)) return this.#conditions.follow(text, this.#line);
    if (!this.#conditions.hold) return undefined;
    if (!isAdblockComment && !OTHER_COMMENT.test(text)) return this.#readRule(text);
    const included = INCLUDE_LINE.exec(text)?.[1];
    if (included !== undefined) return this.#include(included);
    if (this.#line <= HEADER_LINES && !this.#part) this.#readHeader(text);
    return undefined;
  }

  #readHeader(text: string): void {
    const { summary } = this.#reading;
    const title = /^[!#;]\s*Title:\s*(\S.*)/i.exec(text)?.[1];
    if (title) summary.title ??= title.replace(/\p{C}/gu, ' ').slice(0, MAX_TITLE_LENGTH);
    const [, count, unit] = /^[!#;]\s*Expires:\s*(\d+)\s*([dh])/i.exec(text) ?? [];
    if (count) summary.expiresInHours ??= Number(count) * (unit?.toLowerCase() === 'd' ? 24 : 1);
  }

  #include(written: string): SkipReason | undefined {
    const { includes, placePart } = this.#reading;
    const part = includes?.open(written, this.#part) ?? { skipped: 'this list may not include other files' };
    if ('skipped' in part) return part.skipped;
    const list = placePart?.(part) ?? this.#list;
    new FileReader(this.#reading, list, hasBrowserRules(part.bytes), part).read(part.bytes);
    return undefined;
  }

  #readRule(text: string): SkipReason | undefined {
    if (text.length > MAX_LINE_LENGTH) return `it is longer than ${MAX_LINE_LENGTH / 1024} kB`;
    if (text.includes('\0')) return 'it holds a NUL byte';
    const { isTrusted, blocksTunnels, summary } = this.#reading;
    const place = { list: this.#list, line: this.#line, isTrusted, blocksTunnels };
    const result = this.#ruleLines.add(text, place, this.#dialect);
    if ('skipped' in result) return result.skipped;
    summary[result.kind] += result.count;
    return undefined;
  }
}

/** Adds the rules of a list's bytes to the collection, under the list's position. */
export function readList(
  bytes: string,
  list: number,
  rules: RuleCollection,
  options: ReadingOptions = NO_MARKS,
): ListSummary {
  const reading: Reading = { ...options, rules, summary: { network: 0, hiding: 0 }, skipped: new SkippedLines() };
  new FileReader(reading, list, options.isAdblock ?? false).read(bytes);
  return { ...reading.summary, skipped: reading.skipped.count, skippedLines: reading.skipped.groups };
}
