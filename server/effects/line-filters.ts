import type { JobVariables } from '../../shared/regex/job.ts';
import { formatUrl } from '../../shared/rules/target.ts';
import type { Filter, FilterKind } from '../../shared/syntax/filter-file.ts';
import { formatEndpoint } from '../../shared/syntax/route.ts';
import type { DecidedInquiry, Inquiry, ProxyResponse } from '../proxy/exchange.ts';

/** The loaded filters of a kind that the inquiry's actions enable, in their order. */
export function enabledFilters(
  { snapshot, decision: { actions } }: DecidedInquiry,
  kind: FilterKind,
): readonly Filter[] {
  return snapshot.filters.select(kind, actions.values(kind));
}

export function variablesOf({ request: { target }, client }: Inquiry): JobVariables {
  const listener = formatEndpoint(client.listener);
  return {
    url: formatUrl(target),
    path: target.path,
    host: target.host,
    origin: client.host,
    'listen-address': listener,
  };
}

function addressOf({ request: { target }, kind }: Inquiry): string {
  if (kind === 'tunnel') return target.authority;
  return target.scheme === 'https' ? target.path : formatUrl(target);
}

/** The first line of the request, as filters and taggers see it. Inside a tunnel it has only the path. */
export function requestLineOf(inquiry: Inquiry): string {
  return `${inquiry.request.method} ${addressOf(inquiry)} HTTP/${inquiry.request.version}`;
}

export function statusLineOf({ message, status, statusText }: ProxyResponse): string {
  return `HTTP/${message.httpVersion} ${status} ${statusText}`;
}

/** Runs a filter on one header line, here and now. Undefined where no job matched. */
export function filterLine(inquiry: Inquiry, filter: Filter, line: string): string | undefined {
  let changed: string | undefined;
  for (const origin of filter.jobs) {
    const { job } = origin;
    const text: string = changed ?? line;
    const variables = job.dynamic ? variablesOf(inquiry) : undefined;
    const isQuick = text.length <= job.safeLength;
    const result = isQuick ? job.run(text, variables) : inquiry.services.guard(() => job.run(text, variables), origin);
    if (result && result.hits > 0) changed = result.text;
  }
  return changed;
}
