import { isIP, type Socket } from 'node:net';
import { errorCode } from '../base/system-error.ts';
import { Failure } from '../http/failure.ts';

/** RFC 8305's "Connection Attempt Delay". */
const HEAD_START_MILLISECONDS = 250;
const MAX_ATTEMPTS_UNDER_WAY = 32;
/** What a machine without IPv6 says of such an address. Any other error tells more about the site. */
const NO_SUCH_NETWORK = new Set<string | undefined>(['ENETUNREACH', 'EADDRNOTAVAIL', 'EAFNOSUPPORT']);

/** IPv4 and IPv6 take turns, so that a broken family costs one head start. The system's first choice stays first. */
export function interleaveFamilies(addresses: readonly string[]): string[] {
  const firstFamily = isIP(addresses[0] ?? '');
  const preferred = addresses.filter((address) => isIP(address) === firstFamily);
  const others = addresses.filter((address) => isIP(address) !== firstFamily);
  const pairs = preferred.flatMap((address, at) => [address, ...others.slice(at, at + 1)]);
  return [...pairs, ...others.slice(preferred.length)];
}

/**
 * Gives the first socket that connects, as in RFC 8305. Node's own `autoSelectFamily` drops each attempt as it starts
 * the next, and so never reaches a slow site. An attempt that is destroyed with a Failure ends the whole race.
 */
export function race(
  addresses: readonly string[],
  open: (address: string) => Socket,
  signal?: AbortSignal,
): Promise<Socket> {
  const untried = interleaveFamilies([...new Set(addresses)]);
  const attempts = new Set<Socket>();
  let headStart: NodeJS.Timeout | undefined;
  let cause: Error | undefined;

  return new Promise((resolve, reject) => {
    function closeAttempts(): void {
      clearTimeout(headStart);
      signal?.removeEventListener('abort', abort);
      for (const attempt of attempts) attempt.destroy();
      attempts.clear();
    }

    function giveUp(error: unknown): void {
      closeAttempts();
      reject(error);
    }

    function abort(): void {
      giveUp(signal?.reason);
    }

    function win(socket: Socket): void {
      attempts.delete(socket);
      // At once, before a loser can read anything.
      closeAttempts();
      resolve(socket);
    }

    function lose(socket: Socket, error: Error): void {
      if (!attempts.delete(socket)) return;
      if (!cause || NO_SUCH_NETWORK.has(errorCode(cause))) cause = error;
      if (error instanceof Failure) giveUp(error);
      else startNext();
    }

    function startNext(): void {
      clearTimeout(headStart);
      const address = untried.shift();
      if (address === undefined) {
        if (attempts.size === 0) giveUp(cause);
        return;
      }
      const socket = open(address);
      const onError = (error: Error): void => lose(socket, error);
      attempts.add(socket);
      socket.on('error', onError).once('connect', () => win(socket.off('error', onError)));
      if (untried.length > 0 && attempts.size < MAX_ATTEMPTS_UNDER_WAY) {
        headStart = setTimeout(startNext, HEAD_START_MILLISECONDS);
      }
    }

    signal?.throwIfAborted();
    signal?.addEventListener('abort', abort);
    startNext();
  });
}
