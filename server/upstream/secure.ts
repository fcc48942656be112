import type { SecureContext, TLSSocket } from 'node:tls';
import { oncePer } from '../../shared/once-per.ts';
import { RecentMap } from '../../shared/recent-map.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { Failure } from '../http/failure.ts';
import { HeaderList } from '../http/headers.ts';
import { completeChain } from '../tls/missing-issuers.ts';
import { IncompleteChain, secureToOrigin } from '../tls/origin-trust.ts';
import { fetchIssuers } from './issuer-download.ts';
import { connectThrough } from './parent-tunnel.ts';
import { keyOf, privacyOfTarget, type Trip } from './trip.ts';

const MAX_COMPLETED_SITES = 256;

/** The contexts that hold what sites left out of their chains, so that only the first connection is made twice. */
const completedUnder = oncePer((_snapshot: Snapshot) => new RecentMap<string, SecureContext>(MAX_COMPLETED_SITES));

/**
 * A TLS connection to the trip's target. A parent is asked with the headers of the client's own CONNECT.
 * Node cannot check a chain again, so after a missing issuer has been fetched, a new connection is made.
 */
async function connectWithWholeChain(trip: Trip, signal: AbortSignal, offersHttp2: boolean): Promise<TLSSocket> {
  const { snapshot, client, target, siteName = target.host } = trip;
  const headers = client?.tunnel?.headers ?? new HeaderList();
  const options = { verify: trip.tls === 'verified', offersHttp2 };
  const contexts = completedUnder(snapshot);
  const key = keyOf(trip);
  const remembered = contexts.get(key);
  const socket = await connectThrough(trip, headers, { signal });
  const { remoteAddress } = socket;
  try {
    return await secureToOrigin(socket, siteName, snapshot, { ...options, context: remembered });
  } catch (error) {
    // The site may have changed to an authority that the remembered context lacks.
    const isOutdated = remembered !== undefined && error instanceof Failure && error.kind === 'bad-certificate';
    if (isOutdated) contexts.delete(key);
    let context: SecureContext | undefined;
    if (error instanceof IncompleteChain) {
      const maxPrivacy = privacyOfTarget(trip, remoteAddress);
      context = await completeChain(error.sent, snapshot, (url) => fetchIssuers(url, trip, maxPrivacy));
    }
    if (!context && !isOutdated) throw error;
    const second = await connectThrough(trip, headers, { signal });
    const secured = await secureToOrigin(second, siteName, snapshot, { ...options, context });
    if (context) contexts.set(key, context);
    return secured;
  }
}

export async function connectSecurely(trip: Trip, signal: AbortSignal, offersHttp2: boolean): Promise<TLSSocket> {
  const secured = await connectWithWholeChain(trip, signal, offersHttp2);
  const tunnel = trip.client?.tunnel;
  // A server names its signature algorithms only when it asks for the client's certificate.
  if (tunnel && secured.getSharedSigalgs().length > 0) tunnel.wasAskedForCertificate = true;
  return secured;
}
