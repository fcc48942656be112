import type { Socket } from 'node:net';
import type { Snapshot } from '../config/snapshot.ts';
import type { Client } from '../http/client.ts';
import { whenFree } from './http1.ts';
import { Http1Connection } from './http1-connection.ts';
import type { Trip } from './trip.ts';
import { keyOf, ownerOf } from './trip.ts';

const MAX_IDLE_PER_CLIENT = 8;
const MAX_IDLE_SHARED = 256;
const SWEEP_MILLISECONDS = 1000;

interface Pooled {
  readonly connection: Http1Connection;
  readonly key: string;
  /** A reload may have changed what the connection was allowed under. */
  readonly snapshot: Snapshot;
  /** Who is using it. */
  user: Client | undefined;
  idleSince: number;
  /** 0 while it is in use. */
  idleUntil: number;
}

function isUsable({ idleUntil, connection }: Pooled, now: number): boolean {
  return idleUntil > now && connection.writable;
}

/** Idle HTTP/1 connections. Each stays with its client connection, unless it is shared and holds no login. */
export class ConnectionPool {
  readonly #idle = new Map<Client | undefined, Pooled[]>();
  readonly #sweeper = setInterval(() => this.#sweep(Date.now()), SWEEP_MILLISECONDS).unref();

  /** The client's own logged-in connection for the trip, or else one last used within `maxIdleMilliseconds`. */
  take(trip: Trip, maxIdleMilliseconds: number): Http1Connection | undefined {
    const key = keyOf(trip);
    const now = Date.now();
    const takeFrom = (owner: Client | undefined, isWanted: (each: Pooled) => boolean): Pooled | undefined => {
      const shelf = this.#idle.get(owner) ?? [];
      const fits = (each: Pooled): boolean =>
        each.key === key && each.snapshot === trip.snapshot && isUsable(each, now);
      const at = shelf.findLastIndex((each) => isWanted(each) && fits(each));
      return at < 0 ? undefined : shelf.splice(at, 1)[0];
    };
    const pooled =
      takeFrom(trip.client, ({ connection }) => connection.holdsLogin) ??
      takeFrom(ownerOf(trip), ({ idleSince }) => now - idleSince <= maxIdleMilliseconds);
    if (!pooled) return undefined;
    pooled.idleUntil = 0;
    pooled.user = trip.client;
    return pooled.connection;
  }

  /** Takes charge of a new connection: it comes back here whenever a request is done with it and it is still good. */
  adopt(trip: Trip, socket: Socket): Http1Connection {
    const owner = ownerOf(trip);
    const connection = new Http1Connection(socket);
    const pooled = {
      connection,
      key: keyOf(trip),
      snapshot: trip.snapshot,
      user: trip.client,
      idleSince: 0,
      idleUntil: 0,
    };
    whenFree(connection, () => {
      this.#shelve(connection.holdsLogin ? pooled.user : owner, pooled);
      connection.whenDone?.();
    });
    connection.on('data', () => {
      // Bytes that nobody asked for would be taken for the next response.
      if (pooled.idleUntil > 0) connection.destroy();
    });
    return connection;
  }

  close(): void {
    clearInterval(this.#sweeper);
    this.#sweep(Number.POSITIVE_INFINITY);
  }

  #shelve(owner: Client | undefined, pooled: Pooled): void {
    const { connection, snapshot } = pooled;
    const { keepAliveTimeout, defaultServerTimeout } = snapshot.settings;
    const usualSeconds = Math.min(keepAliveTimeout, connection.siteTimeout ?? defaultServerTimeout);
    // No other connection can stand in for one that is logged in.
    const seconds = connection.holdsLogin ? Number.POSITIVE_INFINITY : usualSeconds;
    if (seconds <= 0 || owner?.gone.aborted) {
      connection.destroy();
      return;
    }
    connection.isReused = true;
    pooled.user = undefined;
    pooled.idleSince = Date.now();
    pooled.idleUntil = pooled.idleSince + seconds * 1000;
    const shelf = this.#shelfOf(owner);
    shelf.push(pooled);
    if (shelf.length > (owner ? MAX_IDLE_PER_CLIENT : MAX_IDLE_SHARED)) shelf.shift()?.connection.destroy();
  }

  #shelfOf(owner: Client | undefined): Pooled[] {
    const known = this.#idle.get(owner);
    if (known) return known;
    const shelf: Pooled[] = [];
    this.#idle.set(owner, shelf);
    owner?.gone.addEventListener('abort', () => {
      for (const { connection } of shelf) connection.destroy();
      this.#idle.delete(owner);
    });
    return shelf;
  }

  #sweep(now: number): void {
    for (const shelf of this.#idle.values()) {
      for (const pooled of shelf.splice(0)) {
        if (isUsable(pooled, now)) shelf.push(pooled);
        else pooled.connection.destroy();
      }
    }
  }
}
