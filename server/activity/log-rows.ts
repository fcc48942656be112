// Turns what was recorded into what people see, and into what goes to disk.
import type { HeaderChange, LogFilter, LogRow } from '../../shared/api/request-log.ts';
import { formatUrl } from '../../shared/rules/target.ts';
import { bytesToText } from '../../shared/text/bytes.ts';
import type { Header } from '../http/headers.ts';
import type { HeaderEdits, LoggedRequest } from './logged-request.ts';
import type { PackedRequest } from './packed-request.ts';
import { HIDDEN } from './secrets.ts';

const MAX_URL = 4000;
const MAX_TEXT = 500;
const MAX_HOST = 255;
const MAX_CHANGES = 50;
/** Every proxy changes these; no rule is behind it. */
const PLUMBING =
  /^((proxy-)?connection|keep-alive|te|trailer|transfer-encoding|content-length|upgrade|expect|http2-settings)$/i;
/** Trackers also put their parameters, or a whole URL, into the path. */
const QUERY_START = /[?;&]|(?<=.)https?(:|%3A)/i;
const CREDENTIAL = /cookie|auth|token|secret|session|api-?key/i;

function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

export function displayHost(host: string): string {
  return shorten(bytesToText(host), MAX_HOST);
}

export function patternOf({ rule }: Pick<LoggedRequest, 'rule'>): string | undefined {
  return rule && shorten(bytesToText(rule.text), MAX_TEXT);
}

function verdictOf({ verdict }: Pick<LoggedRequest, 'verdict'>): LogRow['verdict'] {
  return verdict === 'forwarded' || verdict === 'tunnelled' ? 'allowed' : verdict;
}

function reasonOf({ reason, isEnabled, isForced }: LoggedRequest): string | undefined {
  if (reason !== undefined) return shorten(reason, MAX_TEXT);
  if (!isEnabled) return 'Filtering was off.';
  return isForced ? 'Opened with "Go there anyway".' : undefined;
}

function changesOf(side: HeaderChange['side'], { removed, added }: HeaderEdits): HeaderChange[] {
  const show = ([name, value]: Header): string =>
    CREDENTIAL.test(name) ? HIDDEN : shorten(bytesToText(value), MAX_TEXT);
  const changes: HeaderChange[] = removed.map((header) => ({ side, name: header[0], before: show(header) }));
  for (const header of added.slice(0, MAX_CHANGES)) {
    const lowerName = header[0].toLowerCase();
    const replaced = changes.find(({ name, after }) => after === undefined && name.toLowerCase() === lowerName);
    if (replaced) replaced.after = show(header);
    else changes.push({ side, name: header[0], after: show(header) });
  }
  return changes.filter(({ name }) => !PLUMBING.test(name)).slice(0, MAX_CHANGES);
}

function summarise(entry: LoggedRequest, url: string): LogRow {
  return {
    id: entry.id,
    time: entry.startedAt,
    client: shorten(entry.identity, MAX_HOST),
    method: shorten(entry.method, MAX_HOST),
    clientProtocol: entry.clientProtocol,
    siteProtocol: entry.siteProtocol,
    url,
    host: displayHost(entry.target.host),
    verdict: verdictOf(entry),
    reason: reasonOf(entry),
    rule: entry.rule && { ...entry.rule, text: patternOf(entry) ?? '' },
    refusedCertificate: entry.refusedCertificate,
    refusedPort: entry.refusedPort,
    inspectionTrouble: entry.inspectionTrouble,
    status: entry.status,
    bytes: entry.bytesSent,
    milliseconds: entry.milliseconds,
    filters: entry.filterHits.map(({ name, hits }) => ({ name: bytesToText(name), hits })),
    pageRules: entry.pageRules,
  };
}

export function toLiveRow(entry: LoggedRequest): LogRow {
  const row = summarise(entry, shorten(bytesToText(formatUrl(entry.target)), MAX_URL));
  row.headerChanges = [...changesOf('request', entry.requestEdits), ...changesOf('response', entry.responseEdits)];
  return row;
}

/** Without headers. A tracker's query often names the page that was read, so it is kept only on request. */
export function toStoredRow(entry: LoggedRequest, keepsQuery: boolean): LogRow {
  const url = formatUrl(entry.target);
  const end = keepsQuery ? -1 : url.search(QUERY_START);
  const row = summarise(entry, shorten(bytesToText(end < 0 ? url : url.slice(0, end)), MAX_TEXT));
  // A slice would keep all of a huge text in memory.
  return url.length + (entry.reason?.length ?? 0) > MAX_URL ? structuredClone(row) : row;
}

export function matchesFilter(entry: PackedRequest, { verdict, host, client, rule }: LogFilter): boolean {
  return (
    (verdict === undefined || verdictOf(entry) === verdict) &&
    (client === undefined || entry.identity === client) &&
    (host === undefined || displayHost(entry.host).includes(host)) &&
    (rule === undefined || patternOf(entry) === rule)
  );
}
