import { type IncomingMessage, request } from 'node:http';
import type { Socket } from 'node:net';
import { formatEndpoint } from '../../shared/syntax/route.ts';
import { causeOf } from '../base/system-error.ts';
import { Failure } from '../http/failure.ts';
import { HeaderList, isNamed, isValidHeader } from '../http/headers.ts';
import { connect } from './connect.ts';
import type { DialOptions } from './dial.ts';
import type { Trip } from './trip.ts';

const NOT_FOR_CONNECT = /^(connection|content-length|transfer-encoding|trailer)$/i;

function askForTunnel(socket: Socket, authority: string, headers: HeaderList): Promise<IncomingMessage> {
  const sent = new HeaderList(headers.entries);
  sent.removeWhere(([name]) => NOT_FOR_CONNECT.test(name));
  sent.set('Host', authority);
  return new Promise((resolve, reject) => {
    const options = { method: 'CONNECT', path: authority, headers: sent.toRaw(), insecureHTTPParser: true };
    request({ ...options, createConnection: () => socket })
      .on('connect', (answer, _socket, early) => {
        socket.unshift(early);
        resolve(answer);
      })
      .on('error', (error) => reject(new Failure('forwarding-failed', `The parent proxy failed: ${causeOf(error)}.`)))
      .end();
  });
}

/** A challenge for credentials is passed on only where the user asked for that. */
function refusal({ statusCode = 0, rawHeaders }: IncomingMessage, { snapshot }: Trip): Failure {
  const message = `The parent proxy refused the tunnel with status ${statusCode}.`;
  if (statusCode !== 407) return new Failure('forwarding-failed', message);
  if (!snapshot.settings.forwardProxyAuthentication) {
    return new Failure('forwarding-failed', `${message} To log in, set "enable-proxy-authentication-forwarding 1".`);
  }
  const { entries } = HeaderList.fromRaw(rawHeaders);
  const challenges = entries.filter((header) => isNamed(header, 'proxy-authenticate') && isValidHeader(header));
  return new Failure('forwarding-failed', message, { status: 407, headers: challenges });
}

/** A connection that carries bytes to the target itself. A parent proxy is asked with CONNECT and these headers. */
export async function connectThrough(trip: Trip, headers: HeaderList, options?: DialOptions): Promise<Socket> {
  const socket = await connect(trip, options);
  if (!trip.route.parent || trip.route.parentIsWebServer) return socket;
  const answer = await askForTunnel(socket, formatEndpoint(trip.target), headers);
  const { statusCode = 0 } = answer;
  if (statusCode >= 200 && statusCode < 300) return socket;
  socket.destroy();
  throw refusal(answer, trip);
}
