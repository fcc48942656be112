import { connect, type OnReadOpts, type Socket } from 'node:net';
import { addAbortSignal } from 'node:stream';
import { type Endpoint, formatEndpoint } from '../../shared/syntax/route.ts';
import { bytesToText } from '../../shared/text/bytes.ts';
import { findAddresses } from '../base/names/resolver.ts';
import { causeOf } from '../base/system-error.ts';
import { isUnspecified, normalAddress } from '../http/addresses.ts';
import { Failure } from '../http/failure.ts';
import { race } from './race.ts';

export interface DialOptions {
  /** Closes the connection, at whatever stage it is. */
  readonly signal?: AbortSignal;
  /** Takes all that the connection reads, in place of `data` events. */
  readonly onread?: OnReadOpts;
}

/** Gives the addresses that a connection would really reach, so that they can be checked first. */
export async function lookUp(host: string, family: 0 | 4 = 0): Promise<string[]> {
  const found = await findAddresses({ host, family });
  if (typeof found === 'string') {
    const cause = found === 'unknown' ? 'Check its spelling' : 'The name server did not answer';
    throw new Failure('unknown-host', `No address was found for "${bytesToText(host)}". ${cause}.`);
  }
  return found.map((address) => {
    const normal = normalAddress(address);
    if (!isUnspecified(normal)) return normal;
    return normal === '::' ? '::1' : '127.0.0.1';
  });
}

export function silence(endpoint: Endpoint, seconds: number): Failure {
  return new Failure('timeout', `${formatEndpoint(endpoint)} was silent for ${seconds} seconds.`);
}

function openSocket(endpoint: Endpoint, address: string, timeoutSeconds: number, onread?: OnReadOpts): Socket {
  const socket = connect({ host: address, port: endpoint.port, noDelay: true, onread });
  // Whoever uses the socket listens for its errors; between users there is nobody to tell.
  socket.on('error', () => undefined);
  return socket.setTimeout(timeoutSeconds * 1000, () => {
    socket.destroy(silence(endpoint, timeoutSeconds));
  });
}

/** Connects to one of the addresses, which `endpoint` only names in messages. Throws Failure. */
export async function dial(
  endpoint: Endpoint,
  addresses: readonly string[],
  timeoutSeconds: number,
  { onread, signal }: DialOptions,
): Promise<Socket> {
  try {
    const socket = await race(addresses, (address) => openSocket(endpoint, address, timeoutSeconds, onread), signal);
    return signal ? addAbortSignal(signal, socket) : socket;
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure('connect-failed', `The connection to ${formatEndpoint(endpoint)} failed: ${causeOf(error)}.`);
  }
}
