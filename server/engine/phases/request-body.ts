import { readUpTo } from '../../http/bodies.ts';
import { Failure } from '../../http/failure.ts';
import { enabledFilters } from '../effects/line-filters.ts';
import { tagRequestBody } from '../effects/tagging.ts';
import type { Exchange } from '../exchange/exchange.ts';

/** An empty body is left alone, and so is one that is known to be past `buffer-limit`. */
export function needsRequestBody({ decision, incoming, snapshot, kind }: Exchange): boolean {
  if (kind !== 'plain') return false;
  if (!decision.actions.has('client-body-filter') && !decision.actions.has('client-body-tagger')) return false;
  if (incoming.headers['transfer-encoding'] !== undefined) return true;
  const length = Number(incoming.headers['content-length'] ?? 0);
  return length > 0 && length <= snapshot.settings.bufferLimit;
}

/** Reads the body, tags it and then filters it, since a tag can switch a filter on. */
export async function processRequestBody(exchange: Exchange): Promise<void> {
  const { incoming, request, snapshot } = exchange;
  const data = await readUpTo(incoming, snapshot.settings.bufferLimit);
  if (data === 'cut') throw new Failure('bad-request', 'The request broke off.');
  if (data === 'too large') return;
  await tagRequestBody(exchange, data, exchange.services.bodies);
  request.body = await exchange.services.bodies.run(exchange, enabledFilters(exchange, 'client-body-filter'), data);
}
