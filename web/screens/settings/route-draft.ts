// A route as the dialog holds it while it is typed.

import type { ShownRoute, TypedRoute } from '../../../shared/api/settings.ts';
import { formatEndpoint } from '../../../shared/syntax/route.ts';

export const ALL_SITES = '/';

export type Kind = 'direct' | 'parent' | 'socks' | 'tor';
export type Protocol = NonNullable<TypedRoute['socks']>['protocol'];
type ShownHop = NonNullable<ShownRoute['parent']>;

export interface HopDraft {
  readonly host: string;
  readonly port: string;
  readonly user: string;
  /** Empty keeps the stored one. */
  readonly password: string;
  readonly hasStoredPassword: boolean;
}

export interface RouteDraft {
  readonly isForAllSites: boolean;
  readonly patterns: string;
  readonly kind: Kind;
  readonly protocol: Protocol;
  readonly socks: HopDraft;
  readonly tor: HopDraft;
  readonly parent: HopDraft;
  /** A parent proxy comes after the SOCKS server. */
  readonly isChained: boolean;
}

export const PROTOCOL_NAMES: Readonly<Record<Protocol, string>> = {
  socks5: 'SOCKS 5',
  socks5t: 'Tor',
  socks4a: 'SOCKS 4a',
  socks4: 'SOCKS 4',
};

function hopDraft(shown: ShownHop | undefined, usual: { host: string; port: number }): HopDraft {
  const { host, port } = shown ?? usual;
  return { host, port: String(port), user: shown?.user ?? '', password: '', hasStoredPassword: !!shown?.hasPassword };
}

function kindOf({ socks, parent }: ShownRoute): Kind {
  if (socks) return socks.protocol === 'socks5t' ? 'tor' : 'socks';
  return parent ? 'parent' : 'direct';
}

export function draftOf(route: ShownRoute | undefined): RouteDraft {
  const kind = route ? kindOf(route) : 'parent';
  const isForAllSites = (route?.pattern ?? ALL_SITES) === ALL_SITES;
  const socks = kind === 'socks' ? route?.socks : undefined;
  return {
    isForAllSites,
    patterns: route && !isForAllSites ? route.pattern : '',
    kind,
    protocol: socks?.protocol ?? 'socks5',
    socks: hopDraft(socks, { host: '', port: 1080 }),
    tor: hopDraft(kind === 'tor' ? route?.socks : undefined, { host: '127.0.0.1', port: 9050 }),
    parent: hopDraft(route?.parent, { host: '', port: 3128 }),
    isChained: !!(route?.socks && route.parent),
  };
}

function typedHop({ host, port, user, password }: HopDraft): NonNullable<TypedRoute['parent']> {
  return { host, port: Number(port), user, password: password === '' ? undefined : password };
}

export function routeOf({ kind, protocol, socks, tor, parent, isChained }: RouteDraft): TypedRoute {
  if (kind === 'direct') return {};
  if (kind === 'parent') return { parent: typedHop(parent) };
  const first = kind === 'tor' ? { protocol: 'socks5t' as const, ...typedHop(tor) } : { protocol, ...typedHop(socks) };
  return { socks: first, parent: isChained ? typedHop(parent) : undefined };
}

export function describeWay({ socks, parent }: ShownRoute): string {
  const hop = (name: string, shown: ShownHop): string =>
    `${name} at ${formatEndpoint(shown)}${shown.user ? ` as ${shown.user}` : ''}`;
  if (!socks) return parent ? hop('Parent proxy', parent) : 'Direct';
  return hop(PROTOCOL_NAMES[socks.protocol], socks) + (parent ? `, then ${hop('parent proxy', parent)}` : '');
}
