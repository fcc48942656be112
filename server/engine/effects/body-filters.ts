import { resolve } from 'node:path';
import { type Carries, heldText, noCarries, type RunOptions } from '../../../shared/regex/run-jobs.ts';
import { formatUrl } from '../../../shared/rules/target.ts';
import type { Filter } from '../../../shared/syntax/filter-file.ts';
import type { Log } from '../../base/log.ts';
import { causeOf } from '../../base/system-error.ts';
import { runExternalFilter } from '../../filtering/external.ts';
import type { FilterResult, FilterWorkers } from '../../filtering/workers.ts';
import type { Exchange } from '../exchange/exchange.ts';
import type { BodyRewrite } from './effect.ts';
import { enabledFilters, variablesOf } from './line-filters.ts';

/** Jobs may hold back this much of a body that streams, or `buffer-limit` where that is more. */
const MIN_HOLDING_LIMIT = 4 * 2 ** 20;
/** Held text is searched anew with each piece. Beyond this much, pieces are gathered so that the cost stays linear. */
const MUCH_HELD_BYTES = 256 * 1024;
const NO_BYTES = Buffer.alloc(0);

export function noteHits({ filterHits }: Exchange, name: string, hits: number): void {
  const known = filterHits.find((entry) => entry.name === name);
  if (known) known.hits += hits;
  else if (hits > 0) filterHits.push({ name, hits });
}

/** Runs filters on bodies. One that fails or runs out of time leaves the body, or the rest of it, as it was. */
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
    return (await this.#attempt(exchange, filters, body))?.body ?? body;
  }

  /** For filters that do not wait for the whole body. */
  runInPieces(exchange: Exchange, filters: readonly Filter[]): BodyRewrite {
    const holdingLimit = Math.max(MIN_HOLDING_LIMIT, exchange.snapshot.settings.bufferLimit);
    let carries: Carries | undefined = noCarries();
    let gathered: Buffer = NO_BYTES;
    return async (piece, isLast) => {
      if (!carries) return piece;
      const held = heldText(carries);
      gathered = gathered.length === 0 ? piece : Buffer.concat([gathered, piece]);
      if (!isLast && held.length > MUCH_HELD_BYTES && gathered.length < held.length / 4) return NO_BYTES;
      const input = gathered;
      gathered = NO_BYTES;
      const holdsTooMuch = held.length > holdingLimit;
      if (holdsTooMuch) this.#reportUnfiltered(exchange, 'a match may go on for more than buffer-limit');
      const result = holdsTooMuch ? undefined : await this.#attempt(exchange, filters, input, { carries, isLast });
      carries = result?.carries;
      return result?.body ?? Buffer.concat([Buffer.from(held, 'latin1'), input]);
    };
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
        noteHits(exchange, name, 1);
      } catch (error) {
        this.#reportUnfiltered(exchange, `${file}:${line}: the external filter "${name}" failed: ${causeOf(error)}`);
      }
    }
    return body;
  }

  async #attempt(
    exchange: Exchange,
    filters: readonly Filter[],
    body: Buffer,
    piece?: RunOptions['piece'],
  ): Promise<FilterResult | undefined> {
    const { filterTimeout } = exchange.snapshot.settings;
    try {
      const result = await this.#workers.filter(filters, body, variablesOf(exchange), filterTimeout, piece);
      for (const [index, { name }] of filters.entries()) noteHits(exchange, name, result.hits[index] ?? 0);
      return result;
    } catch (error) {
      this.#reportUnfiltered(exchange, causeOf(error));
      return undefined;
    }
  }

  #reportUnfiltered({ request }: Exchange, cause: string): void {
    this.#log.logger.warn(`${cause}; ${JSON.stringify(formatUrl(request.target))} passes unfiltered`);
  }
}
