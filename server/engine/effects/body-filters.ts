import { resolve } from 'node:path';
import { formatUrl } from '../../../shared/rules/target.ts';
import type { Filter } from '../../../shared/syntax/filter-file.ts';
import type { Log } from '../../base/log.ts';
import { causeOf } from '../../base/system-error.ts';
import { runExternalFilter } from '../../filtering/external.ts';
import type { FilterWorkers } from '../../filtering/workers.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { isFilterable } from './content-types.ts';
import type { Effect } from './effect.ts';
import { enabledFilters, variablesOf } from './line-filters.ts';

const RANGE_HEADERS = ['range', 'if-range', 'request-range'];

/** Runs filters on whole bodies. One that fails or runs out of time leaves the body as it was. */
export class BodyFilters {
  readonly #workers: Pick<FilterWorkers, 'filter'>;
  readonly #log: Log;

  constructor(workers: Pick<FilterWorkers, 'filter'>, log: Log) {
    this.#workers = workers;
    this.#log = log;
  }

  /** Gives the same buffer back where nothing changed. */
  async run(exchange: Exchange, filters: readonly Filter[], body: Buffer): Promise<Buffer> {
    if (filters.length === 0) return body;
    const { filterTimeout } = exchange.snapshot.settings;
    try {
      const result = await this.#workers.filter(filters, body, variablesOf(exchange), filterTimeout);
      for (const [index, { name }] of filters.entries()) {
        const hits = result.hits[index] ?? 0;
        if (hits > 0) exchange.filterHits.push({ name, hits });
      }
      return result.body;
    } catch (error) {
      this.#reportUnfiltered(exchange, causeOf(error));
      return body;
    }
  }

  async runPrograms(exchange: Exchange, original: Buffer): Promise<Buffer> {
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
        this.#reportUnfiltered(exchange, `${file}:${line}: the external filter "${name}" failed: ${causeOf(error)}`);
      }
    }
    return body;
  }

  #reportUnfiltered({ request }: Exchange, cause: string): void {
    this.#log.logger.warn(`${cause}; ${JSON.stringify(formatUrl(request.target))} passes unfiltered`);
  }
}

export function filter(bodies: BodyFilters): Effect {
  return {
    when: ['filter'],
    body(exchange, response) {
      const filters = isFilterable(exchange, response) ? enabledFilters(exchange, 'filter') : [];
      return filters.length === 0 ? undefined : (body) => bodies.run(exchange, filters, body);
    },
  };
}

export function externalFilters(bodies: BodyFilters): Effect {
  return {
    when: ['external-filter'],
    body(exchange, response) {
      if (!exchange.snapshot.settings.enableExternalFilters || !isFilterable(exchange, response)) return undefined;
      return (body) => bodies.runPrograms(exchange, body);
    },
  };
}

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
