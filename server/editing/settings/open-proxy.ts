// What makes a proxy open: it listens beyond localhost, and admits everyone or a wide public range.

import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { NetworkSpec } from '../../../shared/syntax/access-rule.ts';
import type { Settings } from '../../../shared/syntax/settings.ts';

const PRIVATE_NETWORKS = [
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  '169.254.0.0/16',
  '172.16.0.0/12',
  '192.168.0.0/16',
  'fc00::/7',
  'fe80::/10',
].map((network) => ipaddr.parseCIDR(network));

/** What one household or office has. */
const WIDEST_PUBLIC = { ipv4: 24, ipv6: 48 } as const;

export function isPrivateNetwork(host: string, bits: number): boolean {
  const address = ipaddr.parse(host);
  return PRIVATE_NETWORKS.some(
    ([base, baseBits]) => base.kind() === address.kind() && bits >= baseBits && address.match(base, baseBits),
  );
}

function isTooWide({ host, bits }: NetworkSpec): boolean {
  if (bits === undefined) return false;
  // A name may stand for addresses of either kind.
  if (!isIP(host)) return true;
  if (isPrivateNetwork(host, bits)) return false;
  const address = ipaddr.parse(host);
  // All of IPv4 lies within a few of the special IPv6 ranges, so only ordinary ones may be that wide.
  const isSpecial = address.kind() === 'ipv6' && !address.match(ipaddr.parseCIDR('2000::/3'));
  return bits < (isSpecial ? 128 : WIDEST_PUBLIC[address.kind()]);
}

/** Why a Privet that listens beyond localhost would be an open proxy; undefined where it would not. */
export function findOpening({ accessRules }: Settings): string | undefined {
  if (accessRules.length === 0) return 'with no access list, anyone who can reach Privet could use it';
  const wide = accessRules.find(({ value }) => value.permits && isTooWide(value.source));
  if (!wide) return undefined;
  const { host, bits } = wide.value.source;
  const widest = `/${WIDEST_PUBLIC.ipv4} (IPv6: /${WIDEST_PUBLIC.ipv6})`;
  return `${host}/${bits} takes in strangers. Name a private network, or a public one no wider than ${widest}`;
}
