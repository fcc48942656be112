import type { RegexGuard } from '../../shared/rules/regex-guard.ts';
import type { Target } from '../../shared/rules/target.ts';
import { type Endpoint, isDirect, type Route } from '../../shared/syntax/route.ts';
import type { Snapshot } from '../config/snapshot.ts';
import type { Client } from '../http/client.ts';
import type { OwnAddresses } from '../http/own-addresses.ts';
import { PRIVACY, type Privacy, privacyOf } from '../http/privacy.ts';

/** Who wants to reach what, by which route and under which rules. */
export interface Trip {
  readonly snapshot: Snapshot;
  readonly ownAddresses: OwnAddresses;
  readonly guard: RegexGuard;
  /** Undefined for Privet's own requests, which the access list does not concern. */
  readonly client: Client | undefined;
  readonly target: Endpoint;
  readonly route: Route;
  /** Set where Privet itself speaks TLS to the target. */
  readonly tls?: 'verified' | 'unverified';
  /** The name to ask for and to check in TLS, where the target is the site's address. */
  readonly siteName?: string;
  /** Set where a stranger chose the target, who must not lead Privet to a place more private than their own. */
  readonly maxPrivacy?: Privacy;
}

/** For a request of Privet's own: the way that a client's would take. Throws ParseError where that cannot be told. */
export function ownTrip(parts: Pick<Trip, 'snapshot' | 'ownAddresses' | 'guard'>, target: Target): Trip {
  const { snapshot, ownAddresses, guard } = parts;
  const route = snapshot.routes.choose(target, snapshot.rules.resolve(target, { guard }).actions, guard);
  return { snapshot, ownAddresses, guard, client: undefined, target, route };
}

/** `peer` is the address at the other end of the trip's connection, which is the target's only on a direct route. */
export function privacyOfTarget({ route, target }: Trip, peer: string | undefined): Privacy {
  if (!isDirect(route)) return privacyOf(target.host);
  return peer === undefined ? PRIVACY.public : privacyOf(peer);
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
export function keyOf({ route, target, client, snapshot, tls, siteName = '' }: Trip): string {
  const { socks, parent } = route;
  // Without TLS, one connection to a parent serves every site.
  const { host, port } = tls ? target : (parent ?? target);
  const hops = socks || parent ? JSON.stringify(route) : '';
  // An access list or a balancer may let one client reach what another must not.
  const { accessRules, balancers } = snapshot.settings;
  const address = accessRules.length + balancers.length > 0 ? client?.host : '';
  return `${host} ${port} ${tls} ${siteName} ${address} ${hops}`;
}
