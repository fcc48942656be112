import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { isThisMachine } from './addresses.ts';

/** How far from the public internet an address is. Link-local ones hold a cloud machine's secrets. */
export const PRIVACY = { public: 0, private: 1, linkLocal: 2, loopback: 3 } as const;

export type Privacy = (typeof PRIVACY)[keyof typeof PRIVACY];

const PUBLIC_RANGES = new Set(['unicast', '6to4', 'teredo']);
const LOCAL_NAME = /^[^.]*$|\.(local|localdomain|internal|lan|home\.arpa)$/;

function privacyOfAddress(address: ipaddr.IPv4 | ipaddr.IPv6): Privacy {
  const range = address.range();
  // NAT64 leads to the IPv4 address in the last four bytes.
  if (range === 'rfc6052') return privacyOfAddress(ipaddr.fromByteArray(address.toByteArray().slice(-4)));
  if (range === 'loopback' || range === 'unspecified') return PRIVACY.loopback;
  if (range === 'linkLocal') return PRIVACY.linkLocal;
  return PUBLIC_RANGES.has(range) && !isThisMachine(address.toString()) ? PRIVACY.public : PRIVACY.private;
}

/** A name is judged by its looks, for where only a forwarder may look it up. */
export function privacyOf(host: string): Privacy {
  if (isIP(host)) return privacyOfAddress(ipaddr.process(host.replace(/%.*/, '')));
  const name = host.replace(/\.$/, '');
  if (/(^|\.)localhost$/.test(name)) return PRIVACY.loopback;
  return LOCAL_NAME.test(name) ? PRIVACY.private : PRIVACY.public;
}
