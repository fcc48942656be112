import type { Socket } from 'node:net';
import type { Decision } from '../../shared/rules/decision.ts';
import type { Target } from '../../shared/rules/target.ts';
import type { Endpoint } from '../../shared/syntax/route.ts';
import type { HeaderList } from './headers.ts';

export interface InspectedTunnel {
  readonly target: Target;
  readonly decision: Decision;
  readonly receivedHeaders: HeaderList;
  /** After the actions; a parent proxy gets these. */
  readonly headers: HeaderList;
}

/** One client connection. Its `host` is the client's address. */
export interface Client extends Endpoint {
  readonly socket: Socket;
  /** The address and port that it connected to: the balancer's, where it came through one. */
  readonly listener: Endpoint;
  /** Where the connection is the inside of an inspected tunnel: the CONNECT request that opened it. */
  readonly tunnel?: InspectedTunnel;
}

const clients = new WeakMap<object, Client>();

export function registerClient(client: Client): void {
  clients.set(client.socket, client);
}

export function clientOf(socket: object): Client {
  const client = clients.get(socket);
  if (!client) throw new Error('a request came on a connection that was never admitted');
  return client;
}
