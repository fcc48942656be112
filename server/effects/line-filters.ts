import type { JobVariables } from '../../shared/regex/job.ts';
import { formatUrl } from '../../shared/rules/target.ts';
import type { Filter, FilterKind } from '../../shared/syntax/filter-file.ts';
import { formatEndpoint } from '../../shared/syntax/route.ts';
import type { Exchange, ProxyResponse } from '../proxy/exchange.ts';

/** The loaded filters of a kind that the exchange's actions enable, in their order. */
export function enabledFilters({ snapshot, decision }: Exchange, kind: FilterKind): readonly Filter[] {
  return snapshot.filters.select(kind, decision.actions.values(kind));
}

export function variablesOf({ request: { target }, client }: Exchange): JobVariables {
  const listener = formatEndpoint(client.listener);
  return {
    url: formatUrl(target),
    path: target.path,
    host: target.host,
    origin: client.host,
    'listen-address': listener,
  };
}

/** The first line of the request, as filters and taggers see it. */
export function requestLineOf({ request, kind }: Exchange): string {
  const address = kind === 'tunnel' ? request.target.authority : formatUrl(request.target);
  return `${request.method} ${address} HTTP/${request.version}`;
}

export function statusLineOf({ message, status, statusText }: ProxyResponse): string {
  return `HTTP/${message.httpVersion} ${status} ${statusText}`;
}

/** Runs a filter on one header line, here and now. Undefined where no job matched. */
export function filterLine(exchange: Exchange, filter: Filter, line: string): string | undefined {
  let changed: string | undefined;
  for (const origin of filter.jobs) {
    const { job } = origin;
    const text: string = changed ?? line;
    const variables = job.dynamic ? variablesOf(exchange) : undefined;
    const isQuick = text.length <= job.safeLength;
    const result = isQuick ? job.run(text, variables) : exchange.services.guard(() => job.run(text, variables), origin);
    if (result && result.hits > 0) changed = result.text;
  }
  return changed;
}
