import { METHODS } from 'node:http';
import { makeTarget, parseUrl, type Target } from '../../../shared/rules/target.ts';
import type { Filter } from '../../../shared/syntax/filter-file.ts';
import { Failure } from '../../http/failure.ts';
import { formatHeader, type Header, type HeaderList, parseHeader } from '../../http/headers.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';
import type { Effect } from './effect.ts';
import { enabledFilters, filterLine, requestLineOf, statusLineOf } from './line-filters.ts';

function filtersFor(exchange: Exchange, side: 'client' | 'server'): Filter[] {
  const usesContentFilters = exchange.decision.actions.has(`filter-${side}-headers`);
  return [
    ...enabledFilters(exchange, `${side}-header-filter`),
    ...(usesContentFilters ? enabledFilters(exchange, 'filter') : []),
  ];
}

function rewriteLine(exchange: Exchange, filters: readonly Filter[], original: string): string {
  let line = original;
  for (const filter of filters) {
    const changed = line === '' ? undefined : filterLine(exchange, filter, line);
    if (changed !== undefined) exchange.filterHits.push({ name: filter.name, hits: 1 });
    line = changed ?? line;
  }
  return line;
}

/** A header that is filtered down to nothing is removed. */
function rewriteHeaders(exchange: Exchange, filters: readonly Filter[], headers: HeaderList): void {
  headers.entries = headers.entries.flatMap((header): Header[] => {
    const original = formatHeader(header);
    const line = rewriteLine(exchange, filters, original);
    if (line === original) return [header];
    return line === '' ? [] : [parseHeader(line)];
  });
}

function rewrittenTarget({ kind, request: { target } }: Exchange, address: string): Target | undefined {
  if (kind === 'tunnel') return makeTarget('https', address, '/');
  if (address.startsWith('/')) return { ...target, path: address };
  const rewritten = parseUrl(address);
  // The client would believe that the plain connection to Privet was all there is.
  return rewritten?.scheme === 'https' && target.scheme === 'http' ? undefined : rewritten;
}

/** As in Privoxy, the actions and the `Host` header stay those of the URL that the client asked for. */
function adoptRequestLine(exchange: Exchange, line: string): void {
  const { request } = exchange;
  const [, method = '', address = '', minor] = /^(\S+) +([!-~\x80-\xff]+) +HTTP\/1\.([01])$/.exec(line) ?? [];
  const target = rewrittenTarget(exchange, address);
  const isUsableMethod = METHODS.includes(method) && (method === 'CONNECT') === (exchange.kind === 'tunnel');
  if (!target || !isUsableMethod) {
    throw new Failure('bad-rewrite', `A header filter made the request line ${JSON.stringify(line)}.`);
  }
  request.method = method;
  request.target = target;
  request.version = minor === '0' ? '1.0' : '1.1';
}

function adoptStatusLine(response: ProxyResponse, line: string): void {
  const [, status, statusText = ''] = /^HTTP\/1\.[01] +([2-9]\d\d)(?: ([\t -~\x80-\xff]*))?$/.exec(line) ?? [];
  if (!status) throw new Failure('bad-response', `A header filter made the status line ${JSON.stringify(line)}.`);
  response.status = Number(status);
  response.statusText = statusText;
}

export const clientHeaderFilters: Effect = {
  when: ['client-header-filter', 'filter-client-headers'],
  request(exchange) {
    const filters = filtersFor(exchange, 'client');
    const original = requestLineOf(exchange);
    const line = rewriteLine(exchange, filters, original);
    rewriteHeaders(exchange, filters, exchange.request.headers);
    if (line !== original) adoptRequestLine(exchange, line);
  },
};

export const serverHeaderFilters: Effect = {
  when: ['server-header-filter', 'filter-server-headers'],
  response(exchange, response) {
    const filters = filtersFor(exchange, 'server');
    const original = statusLineOf(response);
    const line = rewriteLine(exchange, filters, original);
    rewriteHeaders(exchange, filters, response.headers);
    if (line !== original) adoptStatusLine(response, line);
  },
};
