// Edits to the main configuration's lines about blocklists. Every other byte stays as it is.

import { textToBytes } from '../../../text/bytes.ts';
import { Reporter } from '../../diagnostics.ts';
import { readListUrl, readSite } from '../../directives/lists.ts';
import { lineEndOf, type SourceLine, scanLines } from '../../lines.ts';
import { parseMainConfig } from '../../main-config.ts';
import type { ListLine, Located, Settings } from '../../settings.ts';
import { isSwitch, type ListMarks, MARK_DIRECTIVES } from '../../subscriptions.ts';
import { joinLines, requireOneLine } from '../raw-lines.ts';

function settingsOf(text: string): Settings {
  return parseMainConfig(text, new Reporter(''));
}

function rewriteLines(
  text: string,
  entries: readonly Located<string>[],
  value: string,
  rewrite: (line: SourceLine) => string,
): string {
  const numbers = new Set(entries.filter((entry) => entry.value === value).map(({ source }) => source.number));
  return Array.from(scanLines(text), (line) => (numbers.has(line.number) ? rewrite(line) : line.raw)).join('');
}

/** Puts a line after the last of its kind, or else at the end. */
function addLine(text: string, siblings: readonly Located<string>[], content: string): string {
  const lineEnd = lineEndOf(text);
  const lastSibling = siblings.at(-1)?.source.number ?? Number.POSITIVE_INFINITY;
  const linesBefore = [...scanLines(text)].filter(({ number }) => number <= lastSibling);
  const before = linesBefore.map(({ raw }) => raw).join('');
  const after = text.slice(before.length);
  const pieces = [before, content + lineEnd, after].filter((piece) => piece !== '');
  return joinLines(pieces, lineEnd);
}

/** Throws ParseError for anything but an http or https URL. */
export function addBlocklist(text: string, url: string): string {
  return addLine(text, settingsOf(text).blocklists, `blocklist ${readListUrl(url)}`);
}

/** Takes the marks that are given, and leaves the others. */
export function markBlocklist(text: string, source: string, marks: Partial<ListMarks>): string {
  const withTunnels = setMark(text, source, 'blocksTunnels', marks.blocksTunnels);
  return setMark(withTunnels, source, 'isTrusted', marks.isTrusted);
}

export function removeBlocklist(text: string, source: string): string {
  return rewriteLines(text, settingsOf(text).blocklists, source, () => '');
}

function withDirective({ raw }: SourceLine, directive: ListLine['directive']): string {
  return raw.replace(/(\w+-)?blocklist/i, directive);
}

/** The source is copied from a line that names it. Only user.list can be without one. */
function addSibling(text: string, source: string, directive: ListLine['directive']): string {
  const { blocklists } = settingsOf(text);
  const own = blocklists.filter(({ value }) => value === source);
  const [first] = own;
  if (!first) {
    requireOneLine(source, 'The path of a list');
    return addLine(text, blocklists, `${directive} ${textToBytes(source).replaceAll('#', '\\#')}`);
  }
  return addLine(text, own, withDirective(first.source, directive).replace(/[\r\n]+$/, ''));
}

export function switchBlocklist(text: string, source: string, isOn: boolean): string {
  const directive = isOn ? 'blocklist' : 'disabled-blocklist';
  const switches = settingsOf(text).blocklists.filter((line) => line.value === source && isSwitch(line));
  if (switches.length === 0) return isOn ? text : addSibling(text, source, directive);
  return rewriteLines(text, switches, source, (line) => withDirective(line, directive));
}

/** The list stays subscribed, and on or off as it was. */
function setMark(text: string, source: string, mark: keyof ListMarks, isSet: boolean | undefined): string {
  if (isSet === undefined) return text;
  const own = settingsOf(text).blocklists.filter(({ value }) => value === source);
  const marks = own.filter(({ directive }) => directive === MARK_DIRECTIVES[mark]);
  if (isSet) return marks.length > 0 ? text : addSibling(text, source, MARK_DIRECTIVES[mark]);
  return rewriteLines(text, marks, source, (line) =>
    own.length > marks.length ? '' : withDirective(line, 'blocklist'),
  );
}

/** Throws ParseError for anything but a host name. */
export function switchElementHiding(text: string, typedSite: string, isOn: boolean): string {
  const site = readSite(typedSite);
  const { hidingExceptions } = settingsOf(text);
  if (isOn) return rewriteLines(text, hidingExceptions, site, () => '');
  if (hidingExceptions.some(({ value }) => value === site)) return text;
  return addLine(text, hidingExceptions, `no-element-hiding ${site}`);
}
