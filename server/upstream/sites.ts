import type { Socket } from 'node:net';
import { formatUrl } from '../../shared/rules/target.ts';
import { HeaderList } from '../http/headers.ts';
import type { SiteRequest, SiteResponse } from '../http/messages.ts';
import { secureToOrigin } from '../tls/origin-trust.ts';
import { connect, whileWanted } from './connect.ts';
import type { Http1Manner } from './http1.ts';
import { sendOverHttp1 } from './http1.ts';
import { connectThrough } from './parent-tunnel.ts';
import { ConnectionPool } from './pool.ts';
import type { Trip } from './trip.ts';
import { asksParent } from './trip.ts';
import { isRepeatable, maySendAgain } from './unanswered.ts';

/** A site may close an idle connection at any moment, so a request that cannot be repeated takes only a fresh one. */
const FRESH_MILLISECONDS = 1000;

async function connectFor(trip: Trip, signal: AbortSignal): Promise<Socket> {
  if (!trip.tls) return connect(trip, { signal });
  const socket = await connectThrough(trip, trip.client?.tunnel?.headers ?? new HeaderList(), { signal });
  return secureToOrigin(socket, trip.target.host, trip.snapshot, trip.tls === 'verified');
}

function mannerOf(trip: Trip, request: SiteRequest): Http1Manner {
  const { keepAliveTimeout, connectionSharing } = trip.snapshot.settings;
  return {
    address: asksParent(trip) ? formatUrl(request.target) : request.target.path,
    keepsAlive: keepAliveTimeout > 0 && (request.keepsAlive || connectionSharing),
  };
}

/** Takes requests to sites and parents. */
export class Sites {
  readonly #pool = new ConnectionPool();

  async send(trip: Trip, request: SiteRequest): Promise<SiteResponse> {
    const manner = mannerOf(trip, request);
    const idle = this.#pool.take(trip, isRepeatable(request) ? Number.POSITIVE_INFINITY : FRESH_MILLISECONDS);
    if (idle) {
      try {
        request.body?.keep(0);
        return await sendOverHttp1(idle, request, manner);
      } catch (error) {
        if (!maySendAgain(request, error)) throw error;
      }
    }
    const socket = await whileWanted(request.signal, (signal) => connectFor(trip, signal));
    return sendOverHttp1(this.#pool.adopt(trip, socket), request, manner);
  }

  close(): void {
    this.#pool.close();
  }
}
