// Edits to the main configuration's lines about blocklists. Every other byte stays as it is.

import { Reporter } from './diagnostics.ts';
import { readListUrl, readSite } from './directives/lists.ts';
import { joinLines } from './edit/raw-lines.ts';
import { lineEndOf, type SourceLine, scanLines } from './lines.ts';
import { parseMainConfig } from './main-config.ts';
import type { Located, Settings } from './settings.ts';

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

export function removeBlocklist(text: string, source: string): string {
  return rewriteLines(text, settingsOf(text).blocklists, source, () => '');
}

export function switchBlocklist(text: string, source: string, isOn: boolean): string {
  const directive = isOn ? 'blocklist' : 'disabled-blocklist';
  return rewriteLines(text, settingsOf(text).blocklists, source, ({ raw }) =>
    raw.replace(/(disabled-)?blocklist/i, directive),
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
