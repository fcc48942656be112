import type { Socket } from 'node:net';
import type { Endpoint } from '../../shared/syntax/route.ts';
import { isLoopback } from '../http/addresses.ts';
import type { Client } from '../http/client.ts';
import { type ProxyHeader, ProxyHeaderError, parseProxyHeader } from './proxy-protocol.ts';

/** A connection's two ends, before it is admitted. */
export type Visitor = Pick<Client, 'host' | 'port' | 'listener'>;

const HEADER_SECONDS = 5;

/**
 * Takes the PROXY header off the socket, and leaves it paused with the bytes that followed.
 * Gives undefined where the other side hangs up first, as a plain TCP health check does.
 */
export function readProxyHeader(socket: Socket): Promise<ProxyHeader | undefined> {
  return new Promise((resolve, reject) => {
    let received = Buffer.alloc(0);
    const timer = setTimeout(() => {
      stopReading();
      reject(new ProxyHeaderError(`no PROXY header came within ${HEADER_SECONDS} seconds`));
    }, HEADER_SECONDS * 1000);

    function stopReading(): void {
      clearTimeout(timer);
      socket.pause().off('data', onData).off('end', onEnd).off('close', onEnd);
    }
    function onEnd(): void {
      stopReading();
      resolve(undefined);
    }
    function onData(chunk: Buffer): void {
      received = Buffer.concat([received, chunk]);
      try {
        const header = parseProxyHeader(received);
        if (!header) return;
        stopReading();
        socket.unshift(received.subarray(header.length));
        resolve(header);
      } catch (error) {
        stopReading();
        reject(error);
      }
    }
    socket.on('data', onData).on('end', onEnd).on('close', onEnd);
  });
}

/** The client that a balancer names. Loopback on another machine is known here by that machine's address. */
export function clientBehind(balancer: Endpoint, { source, destination }: NonNullable<ProxyHeader['ends']>): Visitor {
  const isForeignLoopback = isLoopback(source.host) && !isLoopback(balancer.host);
  const host = isForeignLoopback ? balancer.host : source.host;
  return { host, port: source.port, listener: destination };
}
