import type { JobResult } from '../../../shared/regex/job.ts';
import type { JobVariables } from '../../../shared/regex/job-variables.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { formatUrl } from '../../../shared/rules/target.ts';
import type { Filter, FilterJob, FilterKind } from '../../../shared/syntax/filter-file.ts';
import { formatEndpoint } from '../../../shared/syntax/route.ts';
import type { Log } from '../../base/log.ts';
import type { Protocol } from '../../http/messages.ts';
import type { DecidedInquiry, Inquiry, ProxyResponse } from '../exchange/exchange.ts';
import { spelledFor } from './name-case.ts';

const GUARDED_BUDGET_MILLISECONDS = 60;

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

/** Rules were written for HTTP/1, so they are shown no later version. */
export function statusLineOf({ protocol, status, statusText }: ProxyResponse): string {
  return `${protocol === 'HTTP/1.0' ? protocol : 'HTTP/1.1'} ${status} ${statusText}`;
}

/** Runs filters and taggers on header lines, here and now. */
export class LineFilters {
  readonly #guard: RegexGuard;
  readonly #log: Log;
  readonly #guardedTime = new WeakMap<Inquiry, number>();

  constructor(guard: RegexGuard, log: Log) {
    this.#guard = guard;
    this.#log = log;
  }

  /** Undefined where no job matched. `protocol` is the one in which the line came. */
  run(inquiry: Inquiry, filter: Filter, line: string, protocol: Protocol): string | undefined {
    let changed: string | undefined;
    for (const entry of filter.jobs) {
      const { job } = entry;
      const text = spelledFor(entry, changed ?? line, protocol);
      const variables = job.dynamic ? variablesOf(inquiry) : undefined;
      const result =
        text.length <= job.safeLength ? job.run(text, variables) : this.#runGuarded(inquiry, entry, text, variables);
      if (result && result.hits > 0) changed = result.text;
    }
    return changed;
  }

  /** A message can have a thousand headers, so the jobs that need the guard share one budget for all of them. */
  #runGuarded(inquiry: Inquiry, entry: FilterJob, text: string, variables?: JobVariables): JobResult | undefined {
    const spent = this.#guardedTime.get(inquiry) ?? 0;
    if (spent > GUARDED_BUDGET_MILLISECONDS) return undefined;
    const start = performance.now();
    const result = this.#guard(() => entry.job.run(text, variables), entry);
    const total = spent + performance.now() - start;
    this.#guardedTime.set(inquiry, total);
    if (total > GUARDED_BUDGET_MILLISECONDS) {
      this.#log.logger.warn(
        `${entry.file}:${entry.line}: slow jobs were skipped for the rest of one request's headers`,
      );
    }
    return result;
  }
}
