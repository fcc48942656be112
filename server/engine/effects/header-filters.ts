import { makeTarget, parseUrl, type Target } from '../../../shared/rules/target.ts';
import type { Filter } from '../../../shared/syntax/filter-file.ts';
import { Failure } from '../../http/failure.ts';
import { formatHeader, type Header, type HeaderList, parseHeader } from '../../http/headers.ts';
import type { Protocol } from '../../http/messages.ts';
import { isKnownMethod } from '../../http/vocabulary.ts';
import type { DecidedInquiry, Exchange, ProxyResponse } from '../exchange/exchange.ts';
import type { Effect } from './effect.ts';
import type { LineFilters } from './line-filters.ts';
import { enabledFilters, requestLineOf, statusLineOf } from './line-filters.ts';

/** All that header filters touch. The tracer makes these up. */
type Subject = DecidedInquiry & Pick<Exchange, 'filterHits'>;
type LineRewrite = (line: string) => string;

function filtersFor(exchange: Subject, side: 'client' | 'server'): Filter[] {
  const usesContentFilters = exchange.decision.actions.has(`filter-${side}-headers`);
  return [
    ...enabledFilters(exchange, `${side}-header-filter`),
    ...(usesContentFilters ? enabledFilters(exchange, 'filter') : []),
  ];
}

function lineRewriteFor(
  exchange: Subject,
  side: 'client' | 'server',
  lines: LineFilters,
  protocol: Protocol,
): LineRewrite {
  const filters = filtersFor(exchange, side);
  return (original) => {
    let line = original;
    for (const filter of filters) {
      const changed = line === '' ? undefined : lines.run(exchange, filter, line, protocol);
      if (changed !== undefined) exchange.filterHits.push({ name: filter.name, hits: 1 });
      line = changed ?? line;
    }
    return line;
  };
}

/** A header that is filtered down to nothing is removed. */
function rewriteHeaders(headers: HeaderList, rewrite: LineRewrite): void {
  headers.entries = headers.entries.flatMap((header): Header[] => {
    const original = formatHeader(header);
    const line = rewrite(original);
    if (line === original) return [header];
    return line === '' ? [] : [parseHeader(line)];
  });
}

function rewrittenTarget({ kind, request: { target } }: Subject, address: string): Target | undefined {
  if (kind === 'tunnel') return makeTarget('https', address, '/');
  if (address.startsWith('/')) return { ...target, path: address };
  const rewritten = parseUrl(address);
  // The client would believe that the plain connection to Privet was all there is.
  return rewritten?.scheme === 'https' && target.scheme === 'http' ? undefined : rewritten;
}

/** As in Privoxy, the actions and the `Host` header stay those of the URL that the client asked for. */
function adoptRequestLine(exchange: Subject, line: string): void {
  const { request } = exchange;
  const [, method = '', address = '', minor] = /^(\S+) +([!-~\x80-\xff]+) +HTTP\/1\.([01])$/.exec(line) ?? [];
  const target = rewrittenTarget(exchange, address);
  const isUsableMethod = isKnownMethod(method) && (method === 'CONNECT') === (exchange.kind === 'tunnel');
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

/** Throws Failure. */
export function filterRequestHead(exchange: Subject, lines: LineFilters, protocol: Protocol): void {
  const rewrite = lineRewriteFor(exchange, 'client', lines, protocol);
  const original = requestLineOf(exchange);
  const line = rewrite(original);
  rewriteHeaders(exchange.request.headers, rewrite);
  if (line !== original) adoptRequestLine(exchange, line);
}

export function clientHeaderFilters(lines: LineFilters): Effect {
  return {
    when: ['client-header-filter', 'filter-client-headers'],
    request: (exchange) => filterRequestHead(exchange, lines, exchange.arrival.protocol),
  };
}

export function serverHeaderFilters(lines: LineFilters): Effect {
  return {
    when: ['server-header-filter', 'filter-server-headers'],
    response(exchange, response) {
      const rewrite = lineRewriteFor(exchange, 'server', lines, response.protocol);
      const original = statusLineOf(response);
      const line = rewrite(original);
      rewriteHeaders(response.headers, rewrite);
      if (line !== original) adoptStatusLine(response, line);
    },
  };
}
