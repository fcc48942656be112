import type { Endpoint, Route } from '../../shared/syntax/route.ts';
import type { Snapshot } from '../config/snapshot.ts';
import type { Client } from '../http/client.ts';
import type { OwnAddresses } from '../http/own-addresses.ts';

/** Who wants to reach what, by which route and under which rules. */
export interface Trip {
  readonly snapshot: Snapshot;
  readonly ownAddresses: OwnAddresses;
  /** Undefined for Privet's own requests, which the access list does not concern. */
  readonly client: Client | undefined;
  readonly target: Endpoint;
  readonly route: Route;
  /** Set where Privet itself speaks TLS to the target. */
  readonly tls?: 'verified' | 'unverified';
}

/** The request is handed to a parent proxy, and not sent through one's tunnel. */
export function asksParent({ route, tls }: Trip): boolean {
  return route.parent !== undefined && !route.parentIsWebServer && !tls;
}

/** Whose connections the trip may use: its client's, or with `connection-sharing` those that belong to nobody. */
export function ownerOf({ client, snapshot }: Trip): Client | undefined {
  return snapshot.settings.connectionSharing ? undefined : client;
}

/** Trips with the same owner, snapshot and key can share a connection. */
export function keyOf({ route, target, client, snapshot, tls }: Trip): string {
  const { socks, parent } = route;
  // Without TLS, one connection to a parent serves every site.
  const { host, port } = tls ? target : (parent ?? target);
  const hops = socks || parent ? JSON.stringify(route) : '';
  // An access list or a balancer may let one client reach what another must not.
  const { accessRules, balancers } = snapshot.settings;
  const address = accessRules.length + balancers.length > 0 ? client?.host : '';
  return `${host} ${port} ${tls} ${address} ${hops}`;
}
