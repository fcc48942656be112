import type { Exchange } from '../../engine/exchange/exchange.ts';
import type { Question } from '../../engine/trace/trace-request.ts';
import { ApiError } from '../visit/api-error.ts';
import { identityOf } from '../visit/visit.ts';

/** The client that a call is about: the one with this name or address, or else the caller. */
export function askedClient(exchange: Exchange, device: string | undefined): Question['client'] {
  const { listener } = exchange.client;
  if (device === undefined) return { host: identityOf(exchange), listener };
  const { devices } = exchange.snapshot;
  const host = devices.addressFor(device);
  if (host === undefined) throw new ApiError(400, `There is no such client: ${devices.whyNoAddress(device)}.`);
  return { host, listener };
}
