import { type IncomingMessage, request } from 'node:http';
import type { Socket } from 'node:net';
import { formatEndpoint } from '../../shared/syntax/route.ts';
import { causeOf } from '../base/system-error.ts';
import type { Client } from '../http/client.ts';
import { Failure } from '../http/failure.ts';
import { HeaderList, isNamed, isValidHeader } from '../http/headers.ts';
import { concernsConnectionLogin } from '../http/messages.ts';
import { wantsKeepAlive } from '../wire/http1-messages.ts';
import { connect } from './connect.ts';
import type { DialOptions } from './dial.ts';
import { parentLogin } from './parent-login.ts';
import type { Trip } from './trip.ts';

const NOT_FOR_CONNECT = /^(connection|content-length|transfer-encoding|trailer)$/i;
const LAST_CHUNK = /(^|\r\n)0+\r\n([^\r\n]+\r\n)*\r\n$/;
const MAX_REFUSAL_BYTES = 256 * 1024;

/** A connection to a parent that is in the middle of a login, for the client's next CONNECT. */
const loggingIn = new WeakMap<Client, { readonly route: string; readonly socket: Socket; release(): void }>();

function askForTunnel(
  socket: Socket,
  { target, route }: Trip,
  headers: HeaderList,
  signal?: AbortSignal,
): Promise<IncomingMessage> {
  const authority = formatEndpoint(target);
  const login = parentLogin(route);
  const sent = new HeaderList(headers.entries);
  sent.removeWhere(([name]) => NOT_FOR_CONNECT.test(name));
  sent.set('Host', authority);
  if (login !== undefined) sent.set('Proxy-Authorization', login);
  // Node would say "close" itself.
  sent.append('Connection', 'keep-alive');
  return new Promise((resolve, reject) => {
    const options = { method: 'CONNECT', path: authority, headers: sent.toRaw(), insecureHTTPParser: true, signal };
    request({ ...options, createConnection: () => socket })
      .on('connect', (answer, _socket, early) => {
        socket.unshift(early);
        resolve(answer);
      })
      .on('error', (error) => reject(new Failure('forwarding-failed', `The parent proxy failed: ${causeOf(error)}.`)))
      .end(Buffer.alloc(0));
  });
}

/** Reads past the body of a refusal, which Node leaves on the socket. False where its end cannot be found. */
async function skipBody(socket: Socket, headers: HeaderList): Promise<boolean> {
  const isChunked = headers.tokens('transfer-encoding').includes('chunked');
  const length = Number(headers.get('content-length'));
  if (!isChunked && !Number.isInteger(length)) return false;
  let body = '';
  const isWhole = (): boolean => (isChunked ? LAST_CHUNK.test(body.slice(-1024)) : body.length === length);
  while (!isWhole() && body.length < MAX_REFUSAL_BYTES && socket.readable) {
    const data: Buffer | null = socket.read();
    if (data) body += data.toString('latin1');
    else await readableOrClosed(socket);
  }
  return isWhole();
}

function readableOrClosed(socket: Socket): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      socket.off('readable', finish).off('close', finish);
      resolve();
    };
    socket.on('readable', finish).on('close', finish);
  });
}

function holdForLogin(client: Client, { route }: Trip, socket: Socket): void {
  const close = (): void => void socket.destroy();
  const release = (): void => {
    client.gone.removeEventListener('abort', close);
    loggingIn.delete(client);
  };
  client.gone.addEventListener('abort', close);
  loggingIn.set(client, { route: JSON.stringify(route), socket, release });
  if (client.gone.aborted) close();
}

function takeHeld({ client, route }: Trip): Socket | undefined {
  const held = client && loggingIn.get(client);
  held?.release();
  if (held?.route === JSON.stringify(route) && held.socket.writable) return held.socket;
  held?.socket.destroy();
  return undefined;
}

/** An error status is passed on; a challenge for credentials only where the user asked for that. */
function refusal(status: number, { entries }: HeaderList, { snapshot, route }: Trip): Failure {
  const message = `The parent proxy refused the tunnel with status ${status}.`;
  if (status !== 407) return new Failure('forwarding-failed', message, status >= 400 && status < 600 ? { status } : {});
  if (route.parent?.credentials) return new Failure('forwarding-failed', `${message} It did not take the password.`);
  if (!snapshot.settings.forwardProxyAuthentication) {
    const advice =
      'To log in, give the route a user name and password, or set "enable-proxy-authentication-forwarding 1".';
    return new Failure('forwarding-failed', `${message} ${advice}`);
  }
  const challenges = entries.filter((header) => isNamed(header, 'proxy-authenticate') && isValidHeader(header));
  return new Failure('forwarding-failed', message, { status, headers: challenges });
}

/** A connection that carries bytes to the target itself. A parent proxy is asked with CONNECT and these headers. */
export async function connectThrough(trip: Trip, headers: HeaderList, options?: DialOptions): Promise<Socket> {
  const { client, route, snapshot, tls } = trip;
  const socket = takeHeld(trip) ?? (await connect(trip, options));
  if (!route.parent || route.parentIsWebServer) return socket;
  const answer = await askForTunnel(socket, trip, headers, options?.signal);
  const { statusCode: status = 0 } = answer;
  if (status >= 200 && status < 300) return socket;
  const received = HeaderList.fromRaw(answer.rawHeaders);
  // Inside an inspected tunnel the client cannot answer a challenge.
  const mayLogIn = status === 407 && snapshot.settings.forwardProxyAuthentication && !tls;
  const goesOn = mayLogIn && concernsConnectionLogin(received) && wantsKeepAlive(answer.httpVersion, received);
  if (client && goesOn && (await skipBody(socket, received))) holdForLogin(client, trip, socket);
  else socket.destroy();
  throw refusal(status, received, trip);
}
