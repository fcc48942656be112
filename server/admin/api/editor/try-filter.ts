import type { tryFilter } from '../../../../shared/api/editor.ts';
import type { BodyOf, ResponseOf } from '../../../../shared/api/endpoint.ts';
import { parseTypedUrl } from '../../../../shared/rules/target.ts';
import { FILTER_KINDS, parseFilterFileInSteps } from '../../../../shared/syntax/filter-file.ts';
import { LINE_END } from '../../../../shared/syntax/lines.ts';
import { bytesToText, textToBytes } from '../../../../shared/text/bytes.ts';
import { runPolitely } from '../../../base/run-politely.ts';
import { causeOf } from '../../../base/system-error.ts';
import { variablesOf } from '../../../engine/effects/line-filters.ts';
import type { Exchange } from '../../../engine/exchange/exchange.ts';
import type { FilterWorkers } from '../../../filtering/workers.ts';
import { ApiError } from '../../visit/api-error.ts';

const TIME_LIMIT_SECONDS = 2;
const MAX_HEADERS = 100;
const MAX_RESULT_BYTES = 2 * 2 ** 20;

/** Runs jobs as the proxy would: on a whole body, or on each header. Nothing here can run an external filter. */
export async function runFilter(
  exchange: Exchange,
  body: BodyOf<typeof tryFilter>,
  workers: FilterWorkers,
): Promise<ResponseOf<typeof tryFilter>> {
  const kind = FILTER_KINDS.find((each) => each === body.kind && each !== 'external-filter');
  if (!kind) throw new ApiError(422, 'That kind of filter cannot be tried here.');
  const target = parseTypedUrl(body.url);
  if (!target) throw new ApiError(422, 'The address of the page is not an http or https address.');
  const file = await runPolitely(parseFilterFileInSteps('Jobs', `FILTER: playground\n${textToBytes(body.jobs)}`));
  // Lines are counted as the user sees them, without the heading.
  const problems = file.diagnostics.map(({ line, message }) => `Line ${line - 1}: ${message}`);
  const filters = file.filters.map((filter) => ({
    ...filter,
    jobs: filter.jobs.map((job) => ({ ...job, line: job.line - 1 })),
  }));
  const variables = variablesOf({ ...exchange, request: { ...exchange.request, target } });
  const subjects = kind.includes('header') ? body.sample.split(LINE_END) : [body.sample];
  if (subjects.length > MAX_HEADERS) throw new ApiError(422, `Try at most ${MAX_HEADERS} headers at a time.`);

  const results: string[] = [];
  let hits = 0;
  for (const subject of subjects) {
    const result = await workers
      .filter(filters, Buffer.from(subject), variables, TIME_LIMIT_SECONDS)
      .catch((error: unknown) => {
        throw new ApiError(422, causeOf(error).replace(' (filter-timeout)', ''));
      });
    if (result.body.length > MAX_RESULT_BYTES / subjects.length) {
      throw new ApiError(422, 'The result is too large to show.');
    }
    const ownHits = result.hits.reduce((sum, count) => sum + count, 0);
    hits += ownHits;
    if (ownHits > 0 || !kind.endsWith('tagger')) results.push(bytesToText(result.body.toString('latin1')));
  }
  return { text: results.join('\n'), hits, problems };
}
