import type { Socket } from 'node:net';
import { formatUrl } from '../../shared/rules/target.ts';
import type { Client } from '../http/client.ts';
import type { SiteRequest, SiteResponse } from '../http/messages.ts';
import { connect, whileWanted } from './connect.ts';
import type { Http1Manner } from './http1.ts';
import { sendOverHttp1 } from './http1.ts';
import type { Http1Connection } from './http1-connection.ts';
import { Pacer, type Place } from './pacer.ts';
import { withParentLogin } from './parent-login.ts';
import { ConnectionPool } from './pool.ts';
import { connectSecurely } from './secure.ts';
import type { Trip } from './trip.ts';
import { asksParent } from './trip.ts';
import { clientLeft, isRepeatable, maySendAgain } from './unanswered.ts';

/** A site may close an idle connection at any moment, so a request that cannot be repeated takes only a fresh one. */
const FRESH_MILLISECONDS = 1000;

function mannerOf(trip: Trip, request: SiteRequest): Http1Manner {
  const { keepAliveTimeout, connectionSharing } = trip.snapshot.settings;
  return {
    address: asksParent(trip) ? formatUrl(request.target) : request.target.path,
    keepsAlive: keepAliveTimeout > 0 && (request.keepsAlive || connectionSharing),
  };
}

function connectFor(trip: Trip, { signal: wanted }: SiteRequest): Promise<Socket> {
  return whileWanted(wanted, (signal) => (trip.tls ? connectSecurely(trip, signal, false) : connect(trip, { signal })));
}

/** Finds each request an HTTP/1 connection. */
export class Http1Sites {
  readonly #pool = new ConnectionPool();
  readonly #pacers = new WeakMap<Client, Pacer>();

  /** `socket` is a new connection for the trip, where one has been made already. Throws Failure. */
  async send(trip: Trip, request: SiteRequest, socket?: Socket): Promise<SiteResponse> {
    if (socket) return sendOverHttp1(this.#pool.adopt(trip, socket), request, mannerOf(trip, request));
    // Only inside a tunnel can a client have several requests under way.
    if (!trip.client?.tunnel) return this.#send(trip, request);
    const pacer = this.#pacers.get(trip.client) ?? new Pacer();
    this.#pacers.set(trip.client, pacer);
    const place = await pacer.enter();
    try {
      return await this.#send(trip, request, place);
    } catch (error) {
      place.leave();
      throw error;
    }
  }

  close(): void {
    this.#pool.close();
  }

  async #send(trip: Trip, request: SiteRequest, place?: Place): Promise<SiteResponse> {
    if (request.signal.aborted) throw clientLeft();
    const sendOn = (connection: Http1Connection): Promise<SiteResponse> => {
      connection.whenDone = place?.leave;
      place?.limit();
      return sendOverHttp1(connection, withParentLogin(trip, request), mannerOf(trip, request));
    };
    const idle = this.#pool.take(trip, isRepeatable(request) ? Number.POSITIVE_INFINITY : FRESH_MILLISECONDS);
    if (idle) {
      try {
        request.body?.keep(0);
        return await sendOn(idle);
      } catch (error) {
        if (!maySendAgain(request, error)) throw error;
      }
    }
    return sendOn(this.#pool.adopt(trip, await connectFor(trip, request)));
  }
}
