import { setImmediate as nextTurn } from 'node:timers/promises';
import type { LogFilter, LogRow } from '../../shared/api/request-log.ts';
import { describeSource } from '../../shared/rules/rule-source.ts';
import type { RequestLog } from './request-log.ts';

const PAGE_SIZE = 500;
/** Tells a spreadsheet that the file is UTF-8. */
const BYTE_ORDER_MARK = '\ufeff';

const COLUMNS: Record<string, (row: LogRow) => string | number | undefined> = {
  time: ({ time }) => new Date(time).toISOString(),
  client: ({ client }) => client,
  method: ({ method }) => method,
  host: ({ host }) => host,
  url: ({ url }) => url,
  verdict: ({ verdict }) => verdict,
  reason: ({ reason }) => reason,
  rule: ({ rule }) => rule?.text,
  source: ({ rule }) => rule && describeSource(rule),
  status: ({ status }) => status,
  bytes: ({ bytes }) => bytes,
  milliseconds: ({ milliseconds }) => milliseconds,
  clientProtocol: ({ clientProtocol }) => clientProtocol,
  siteProtocol: ({ siteProtocol }) => siteProtocol,
};

/**
 * A spreadsheet runs a cell that starts like a formula, so those get an apostrophe. One that splits at semicolons or
 * tabs starts cells there too.
 */
export function csvCell(value: string | number | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  const inert = value.replace(/(^|[;\t\r\n])(?=[ "]*[=+@-])/g, "$1'");
  return `"${inert.replaceAll('"', '""')}"`;
}

async function* pagesOf(log: RequestLog, filter: LogFilter): AsyncGenerator<LogRow[]> {
  let before = Number.MAX_SAFE_INTEGER;
  for (;;) {
    const rows = await log.read(filter, before, PAGE_SIZE);
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    before = last.id;
    await nextTurn();
  }
}

export async function* exportCsv(log: RequestLog, filter: LogFilter): AsyncGenerator<string> {
  yield `${BYTE_ORDER_MARK}${Object.keys(COLUMNS).join()}\r\n`;
  const cellsOf = (row: LogRow): string[] => Object.values(COLUMNS).map((column) => csvCell(column(row)));
  const toLine = (row: LogRow): string => `${cellsOf(row).join()}\r\n`;
  for await (const rows of pagesOf(log, filter)) yield rows.map(toLine).join('');
}

export async function* exportJson(log: RequestLog, filter: LogFilter): AsyncGenerator<string> {
  let separator = '\n';
  yield '[';
  for await (const rows of pagesOf(log, filter)) {
    yield separator + rows.map((row) => JSON.stringify(row)).join(',\n');
    separator = ',\n';
  }
  yield '\n]\n';
}
