import type { Socket } from 'node:net';
import { describeRoute, type Endpoint, formatEndpoint, isDirect } from '../../shared/syntax/route.ts';
import { isLoopback, isThisMachine } from '../http/addresses.ts';
import { Failure } from '../http/failure.ts';
import { privacyOf } from '../http/privacy.ts';
import { type DialOptions, dial, lookUp } from './dial.ts';
import { negotiateSocks } from './socks.ts';
import type { Trip } from './trip.ts';

/** A forwarder on this machine would come back to Privet as a loopback client, whoever asked. */
function mayComeBack({ client, route, target, ownAddresses }: Trip, address: string): boolean {
  if (isDirect(route) || client === undefined || isLoopback(client.host)) return false;
  return ownAddresses.hasPort(target.port) && isThisMachine(address);
}

/** Behind a forwarder, the target's addresses are known only with SOCKS 4, for which Privet looks them up anyway. */
async function checkPrivacy({ route, target, maxPrivacy }: Trip, firstHopAddresses: string[]): Promise<void> {
  if (maxPrivacy === undefined) return;
  let hosts = isDirect(route) ? firstHopAddresses : [target.host];
  if (route.socks?.protocol === 'socks4' && !route.parent) hosts = await lookUp(target.host, 4);
  if (hosts.every((host) => privacyOf(host) <= maxPrivacy)) return;
  throw new Failure('access-denied', `${formatEndpoint(target)} is more private than the server that pointed to it.`);
}

async function permittedAddresses(trip: Trip, firstHop: Endpoint): Promise<string[]> {
  const { client, snapshot, ownAddresses } = trip;
  const { port } = firstHop;
  const addresses = await lookUp(firstHop.host);
  if (addresses.some((host) => ownAddresses.includes({ host, port }) || mayComeBack(trip, host))) {
    throw new Failure('loop', `The way to ${formatEndpoint(trip.target)} leads back to this proxy.`);
  }
  await checkPrivacy(trip, addresses);
  const permitted = addresses.filter((host) => !client || snapshot.access.allows(client, { host, port }));
  if (permitted.length > 0) return permitted;
  throw new Failure('access-denied', `This proxy's access list does not let you reach ${formatEndpoint(firstHop)}.`);
}

async function connectOnce(trip: Trip, options: DialOptions): Promise<Socket> {
  const { socks, parent } = trip.route;
  const firstHop = socks ?? parent ?? trip.target;
  const addresses = await permittedAddresses(trip, firstHop);
  const socket = await dial(firstHop, addresses, trip.snapshot.settings.socketTimeout, options);
  if (socks) await negotiateSocks(socket, socks, parent ?? trip.target);
  return socket;
}

/** A connection to the route's parent or, where it has none, to the target. It never falls back to a direct one. */
export async function connect(trip: Trip, options: DialOptions = {}): Promise<Socket> {
  const { route, snapshot } = trip;
  if (isDirect(route)) return connectOnce(trip, options);
  for (let retriesLeft = snapshot.settings.forwardedConnectRetries; ; retriesLeft--) {
    try {
      return await connectOnce(trip, options);
    } catch (error) {
      if (!(error instanceof Failure) || error.kind === 'loop' || error.kind === 'access-denied') throw error;
      if (retriesLeft > 0 && !options.signal?.aborted) continue;
      throw new Failure('forwarding-failed', `The way through ${describeRoute(route)} is closed. ${error.message}`);
    }
  }
}

/** Gives up connecting when `signal` aborts, but leaves the connection alone once it is made. */
export async function whileWanted<Made>(
  signal: AbortSignal,
  open: (signal: AbortSignal) => Promise<Made>,
): Promise<Made> {
  const connecting = new AbortController();
  const abort = (): void => connecting.abort();
  signal.addEventListener('abort', abort);
  if (signal.aborted) abort();
  try {
    return await open(connecting.signal);
  } finally {
    signal.removeEventListener('abort', abort);
  }
}
