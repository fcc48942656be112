import type { TLSSocket } from 'node:tls';
import { HeaderList } from '../http/headers.ts';
import { secureToOrigin } from '../tls/origin-trust.ts';
import { connectThrough } from './parent-tunnel.ts';
import type { Trip } from './trip.ts';

/** A TLS connection to the trip's target. A parent is asked with the headers of the client's own CONNECT. */
export async function connectSecurely(trip: Trip, signal: AbortSignal, offersHttp2: boolean): Promise<TLSSocket> {
  const socket = await connectThrough(trip, trip.client?.tunnel?.headers ?? new HeaderList(), { signal });
  return secureToOrigin(socket, trip.target.host, trip.snapshot, { verify: trip.tls === 'verified', offersHttp2 });
}
