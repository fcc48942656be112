import type { OnReadOpts, Socket } from 'node:net';
import { describeRoute, type Endpoint, formatEndpoint, type Route } from '../../shared/syntax/route.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { isLoopback, isThisMachine } from '../http/addresses.ts';
import type { Client } from '../http/client.ts';
import { Failure } from '../http/failure.ts';
import type { OwnAddresses } from '../http/own-addresses.ts';
import { dial, lookUp } from './dial.ts';
import { negotiateSocks } from './socks.ts';

/** Who wants to reach what, by which route and under which rules. */
export interface Trip {
  readonly snapshot: Snapshot;
  readonly ownAddresses: OwnAddresses;
  /** Undefined for Privet's own requests, which the access list does not concern. */
  readonly client: Client | undefined;
  readonly target: Endpoint;
  readonly route: Route;
  /** Closes the connection, at whatever stage it is. */
  readonly signal?: AbortSignal;
  /** Takes all that the connection reads. There are no `data` events, unless it pushes that on. */
  readonly onread?: OnReadOpts;
  /** Set where Privet itself speaks TLS to the target. */
  readonly tls?: 'verified' | 'unverified';
}

/** A forwarder on this machine would come back to Privet as a loopback client, whoever asked. */
function mayComeBack({ client, route, target, ownAddresses }: Trip, address: string): boolean {
  if (!route.socks && !route.parent) return false;
  return (
    client !== undefined && !isLoopback(client.host) && ownAddresses.hasPort(target.port) && isThisMachine(address)
  );
}

async function permittedAddresses(trip: Trip, firstHop: Endpoint): Promise<string[]> {
  const { client, snapshot, ownAddresses } = trip;
  const { port } = firstHop;
  const addresses = await lookUp(firstHop.host);
  if (addresses.some((host) => ownAddresses.includes({ host, port }) || mayComeBack(trip, host))) {
    throw new Failure('loop', `The way to ${formatEndpoint(trip.target)} leads back to this proxy.`);
  }
  const permitted = addresses.filter((host) => !client || snapshot.access.allows(client, { host, port }));
  if (permitted.length > 0) return permitted;
  throw new Failure('access-denied', `This proxy's access list does not let you reach ${formatEndpoint(firstHop)}.`);
}

async function connectOnce(trip: Trip): Promise<Socket> {
  const { socks, parent } = trip.route;
  const firstHop = socks ?? parent ?? trip.target;
  const addresses = await permittedAddresses(trip, firstHop);
  const socket = await dial(firstHop, addresses, trip.snapshot.settings.socketTimeout, trip);
  if (socks) await negotiateSocks(socket, socks, parent ?? trip.target);
  return socket;
}

/** A connection to the route's parent or, where it has none, to the target. It never falls back to a direct one. */
export async function connect(trip: Trip): Promise<Socket> {
  const { route, snapshot, signal } = trip;
  if (!route.socks && !route.parent) return connectOnce(trip);
  for (let retriesLeft = snapshot.settings.forwardedConnectRetries; ; retriesLeft--) {
    try {
      return await connectOnce(trip);
    } catch (error) {
      if (!(error instanceof Failure) || error.kind === 'loop' || error.kind === 'access-denied') throw error;
      if (retriesLeft > 0 && !signal?.aborted) continue;
      throw new Failure('forwarding-failed', `The way through ${describeRoute(route)} is closed. ${error.message}`);
    }
  }
}
