import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { Snapshot } from '../config/snapshot.ts';
import type { Client } from '../http/client.ts';
import type { Trip } from './connect.ts';

const MAX_IDLE_PER_CLIENT = 8;
const MAX_IDLE_SHARED = 256;
const SWEEP_MILLISECONDS = 1000;

export interface Connection {
  readonly socket: Socket;
  /** It has carried a request before, so the site may have closed it since. */
  isReused: boolean;
  /** How long the site said that it keeps an idle connection, in seconds. */
  siteTimeout: number | undefined;
  /** The next bytes that it reads start a response. */
  awaitsHead: boolean;
  /** The response that is coming in on it. */
  response: IncomingMessage | undefined;
}

interface PooledConnection extends Connection {
  readonly key: string;
  /** A reload may have changed what the connection was allowed under. */
  readonly snapshot: Snapshot;
  idleSince: number;
  /** 0 while it is in use. */
  idleUntil: number;
}

function isUsable({ idleUntil, socket }: PooledConnection, now: number): boolean {
  return idleUntil > now && socket.writable;
}

function keyOf({ route, target, client, snapshot, tls }: Trip): string {
  const { socks, parent } = route;
  // Without TLS, one connection to a parent serves every site.
  const { host, port } = tls ? target : (parent ?? target);
  const hops = socks || parent ? JSON.stringify(route) : '';
  // An access list or a balancer may let one client reach what another must not.
  const { accessRules, balancers } = snapshot.settings;
  const owner = accessRules.length + balancers.length > 0 ? client?.host : '';
  return `${host} ${port} ${tls} ${owner} ${hops}`;
}

/** Idle connections to sites and parents. Each stays with its client connection, unless `connection-sharing` is on. */
export class ConnectionPool {
  readonly #idle = new Map<Client | undefined, PooledConnection[]>();
  readonly #sweeper = setInterval(() => this.#sweep(Date.now()), SWEEP_MILLISECONDS).unref();

  /** An idle connection for the trip that was last used no longer ago than `maxIdleMilliseconds`. */
  take(trip: Trip, maxIdleMilliseconds: number): Connection | undefined {
    const shelf = this.#idle.get(ownerOf(trip));
    if (!shelf) return undefined;
    const key = keyOf(trip);
    const now = Date.now();
    const at = shelf.findLastIndex(
      (each) =>
        each.key === key &&
        each.snapshot === trip.snapshot &&
        isUsable(each, now) &&
        now - each.idleSince <= maxIdleMilliseconds,
    );
    const [connection] = at < 0 ? [] : shelf.splice(at, 1);
    if (connection) connection.idleUntil = 0;
    return connection;
  }

  /** Takes charge of a new connection: it comes back here whenever Node is done with it and it is still good. */
  adopt(trip: Trip, socket: Socket): Connection {
    const { snapshot } = trip;
    const owner = ownerOf(trip);
    const key = keyOf(trip);
    const connection: PooledConnection = {
      socket,
      isReused: false,
      siteTimeout: undefined,
      awaitsHead: false,
      response: undefined,
      key,
      snapshot,
      idleSince: 0,
      idleUntil: 0,
    };
    socket.on('free', () => this.#shelve(owner, connection));
    socket.on('data', () => {
      // Bytes that nobody asked for would be taken for the next response.
      if (connection.idleUntil > 0) socket.destroy();
    });
    return connection;
  }

  close(): void {
    clearInterval(this.#sweeper);
    this.#sweep(Number.POSITIVE_INFINITY);
  }

  #shelve(owner: Client | undefined, connection: PooledConnection): void {
    const { keepAliveTimeout, defaultServerTimeout } = connection.snapshot.settings;
    const seconds = Math.min(keepAliveTimeout, connection.siteTimeout ?? defaultServerTimeout);
    if (seconds <= 0 || owner?.socket.destroyed) {
      connection.socket.destroy();
      return;
    }
    connection.isReused = true;
    connection.response = undefined;
    connection.idleSince = Date.now();
    connection.idleUntil = connection.idleSince + seconds * 1000;
    // Node leaves its last request on the socket, for an agent to clear.
    (connection.socket as Socket & { _httpMessage: null })._httpMessage = null;
    const shelf = this.#shelfOf(owner);
    shelf.push(connection);
    if (shelf.length > (owner ? MAX_IDLE_PER_CLIENT : MAX_IDLE_SHARED)) shelf.shift()?.socket.destroy();
  }

  #shelfOf(owner: Client | undefined): PooledConnection[] {
    const known = this.#idle.get(owner);
    if (known) return known;
    const shelf: PooledConnection[] = [];
    this.#idle.set(owner, shelf);
    owner?.socket.once('close', () => {
      for (const { socket } of shelf) socket.destroy();
      this.#idle.delete(owner);
    });
    return shelf;
  }

  #sweep(now: number): void {
    for (const shelf of this.#idle.values()) {
      for (const connection of shelf.splice(0)) {
        if (isUsable(connection, now)) shelf.push(connection);
        else connection.socket.destroy();
      }
    }
  }
}

function ownerOf({ client, snapshot }: Trip): Client | undefined {
  return snapshot.settings.connectionSharing ? undefined : client;
}
