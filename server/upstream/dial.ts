import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { connect, isIP, type LookupFunction, type OnReadOpts, type Socket } from 'node:net';
import { type Endpoint, formatEndpoint } from '../../shared/syntax/route.ts';
import { bytesToText } from '../../shared/text/bytes.ts';
import { causeOf, errorCode } from '../base/system-error.ts';
import { isUnspecified, normalAddress } from '../http/addresses.ts';
import { Failure } from '../http/failure.ts';

export interface DialOptions {
  /** Closes the connection, at whatever stage it is. */
  readonly signal?: AbortSignal;
  /** Takes all that the connection reads, in place of `data` events. */
  readonly onread?: OnReadOpts;
}

/** How long one address gets before the next is tried; Node's 250 ms is too short for distant sites. */
const ATTEMPT_MILLISECONDS = 1000;

/** Gives the addresses that a connection would really reach, so that they can be checked first. */
export async function lookUp(host: string, family: 0 | 4 = 0): Promise<string[]> {
  try {
    const found = isIP(host) ? [{ address: host }] : await lookup(host, { all: true, family });
    return found.map(({ address }) => {
      const normal = normalAddress(address);
      if (!isUnspecified(normal)) return normal;
      return normal === '::' ? '::1' : '127.0.0.1';
    });
  } catch (error) {
    const cause = errorCode(error) === 'ENOTFOUND' ? 'Check its spelling' : 'The name server did not answer';
    throw new Failure('unknown-host', `No address was found for "${bytesToText(host)}". ${cause}.`);
  }
}

export function silence(endpoint: Endpoint, seconds: number): Failure {
  return new Failure('timeout', `${formatEndpoint(endpoint)} was silent for ${seconds} seconds.`);
}

/** Connects to one of the addresses, which `endpoint` only names in messages. Throws Failure. */
export async function dial(
  endpoint: Endpoint,
  addresses: readonly string[],
  timeoutSeconds: number,
  { onread, signal }: DialOptions,
): Promise<Socket> {
  const choices: LookupAddress[] = addresses.map((address) => ({ address, family: isIP(address) }));
  const giveChoices: LookupFunction = (_host, _options, done) => done(null, choices);
  const socket = connect({
    // Node looks up only a host that is no address, and then gets the addresses that were checked.
    host: addresses.length === 1 ? addresses[0] : 'checked.invalid',
    port: endpoint.port,
    lookup: giveChoices,
    autoSelectFamily: true,
    autoSelectFamilyAttemptTimeout: ATTEMPT_MILLISECONDS,
    noDelay: true,
    onread,
    signal,
  });
  // Whoever uses the socket listens for its errors; between users there is nobody to tell.
  socket.on('error', () => undefined);
  socket.setTimeout(timeoutSeconds * 1000, () => {
    socket.destroy(silence(endpoint, timeoutSeconds));
  });
  try {
    await once(socket, 'connect');
    return socket;
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure('connect-failed', `The connection to ${formatEndpoint(endpoint)} failed: ${causeOf(error)}.`);
  }
}
