import { resolve } from 'node:path';
import { formatUrl } from '../../../shared/rules/target.ts';
import type { Filter } from '../../../shared/syntax/filter-file.ts';
import { causeOf } from '../../base/system-error.ts';
import { runExternalFilter } from '../../filtering/external.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { isFilterable } from './content-types.ts';
import type { Effect } from './effect.ts';
import { enabledFilters, variablesOf } from './line-filters.ts';

const RANGE_HEADERS = ['range', 'if-range', 'request-range'];

function reportUnfiltered({ services, request }: Exchange, cause: string): void {
  services.log.logger.warn(`${cause}; ${JSON.stringify(formatUrl(request.target))} passes unfiltered`);
}

/** Gives the same buffer back where no job matched, and where the filters failed or ran out of time. */
export async function runBodyFilters(exchange: Exchange, filters: readonly Filter[], body: Buffer): Promise<Buffer> {
  if (filters.length === 0) return body;
  const { services, snapshot } = exchange;
  try {
    const result = await services.workers.filter(filters, body, variablesOf(exchange), snapshot.settings.filterTimeout);
    for (const [index, { name }] of filters.entries()) {
      const hits = result.hits[index] ?? 0;
      if (hits > 0) exchange.filterHits.push({ name, hits });
    }
    return result.body;
  } catch (error) {
    reportUnfiltered(exchange, causeOf(error));
    return body;
  }
}

export function filterBody(exchange: Exchange, kind: 'filter' | 'client-body-filter', body: Buffer): Promise<Buffer> {
  return runBodyFilters(exchange, enabledFilters(exchange, kind), body);
}

export const filter: Effect = {
  when: ['filter'],
  body(exchange, response) {
    if (!isFilterable(exchange, response) || enabledFilters(exchange, 'filter').length === 0) return undefined;
    return (body) => filterBody(exchange, 'filter', body);
  },
};

async function runPrograms(exchange: Exchange, original: Buffer): Promise<Buffer> {
  const { settings, confdir } = exchange.snapshot;
  const options = {
    variables: variablesOf(exchange),
    folder: settings.temporaryDirectory && resolve(confdir, settings.temporaryDirectory),
    timeoutSeconds: settings.filterTimeout,
    maxBytes: settings.bufferLimit,
  };
  let body = original;
  for (const { command, name, file, line } of enabledFilters(exchange, 'external-filter')) {
    if (command === undefined) continue;
    try {
      body = await runExternalFilter(command, body, options);
      exchange.filterHits.push({ name, hits: 1 });
    } catch (error) {
      reportUnfiltered(exchange, `${file}:${line}: the external filter "${name}" failed: ${causeOf(error)}`);
    }
  }
  return body;
}

export const externalFilters: Effect = {
  when: ['external-filter'],
  body(exchange, response) {
    if (!exchange.snapshot.settings.enableExternalFilters || !isFilterable(exchange, response)) return undefined;
    return (body) => runPrograms(exchange, body);
  },
};

/** Filtering moves every byte, so a part from the middle would not fit what the client has. */
export const wholeResponsesOnly: Effect = {
  when: ['filter', 'external-filter', 'deanimate-gifs'],
  request({ request: { headers } }) {
    const startsAtZero = (value: string | undefined): boolean => value?.startsWith('bytes=0-') === true;
    // If-Range goes with its Range: without it, a part of a changed file could come.
    if (startsAtZero(headers.get('range'))) return;
    for (const name of RANGE_HEADERS) headers.update(name, (value) => (startsAtZero(value) ? value : undefined));
  },
};
