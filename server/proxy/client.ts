import type { Socket } from 'node:net';
import type { Endpoint } from '../../shared/syntax/route.ts';

/** One client connection. Its `host` is the client's address. */
export interface Client extends Endpoint {
  readonly socket: Socket;
  /** The address and port that it connected to. */
  readonly listener: Endpoint;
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
