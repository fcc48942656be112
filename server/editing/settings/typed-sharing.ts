// Addresses and networks as a form gives them, and those that this machine can offer.

import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import ipaddr from 'ipaddr.js';
import type { Network, Sharing } from '../../../shared/api/settings.ts';
import { EditError } from '../../../shared/syntax/edit/raw-lines.ts';
import { formatEndpoint } from '../../../shared/syntax/route.ts';
import { EVERY_ADDRESS } from '../../../shared/syntax/settings.ts';
import { isPrivateNetwork } from './open-proxy.ts';

/** Bridges to containers and virtual machines, and VPNs: phones and televisions are seldom on those. */
const VIRTUAL_INTERFACE = /^(docker|br-|virbr|veth|vmnet|vbox|lxc|lxd|u?tun|tap|wg|tailscale)/i;

function readAddress(typed: string): string {
  const [, ipv6, other, port] = /^(?:\[([\da-f:.]+)\]|([\d.]+|\*)):(\d{1,5})$/i.exec(typed) ?? [];
  const host = ipv6 ?? other ?? '';
  if ((isIP(host) || host === EVERY_ADDRESS) && Number(port) > 0 && Number(port) <= 65535) {
    return formatEndpoint({ host, port: Number(port) });
  }
  throw new EditError(`"${typed}" is not an address with a port, such as 192.168.1.10:8118 or *:8118.`);
}

function readNetwork(typed: string): string {
  const [, host = '', bits] = /^\[?([\da-f:.]+)\]?(?:\/(\d{1,3}))?$/i.exec(typed) ?? [];
  if (!isIP(host) || Number(bits ?? 0) > (isIP(host) === 4 ? 32 : 128)) {
    throw new EditError(`"${typed}" is not an address or a network, such as 192.168.1.23 or 192.168.1.0/24.`);
  }
  return (isIP(host) === 6 ? `[${host}]` : host) + (bits === undefined ? '' : `/${bits}`);
}

/** What the file says already may stay as it is spelt, names included. Throws EditError. */
export function readTypedSharing({ addresses, networks }: Sharing, current: Sharing): Sharing {
  if (addresses.length === 0) throw new EditError('Name an address for Privet to listen on.');
  if (networks.length === 0) throw new EditError('Name the devices or the network that may use Privet.');
  return {
    addresses: addresses.map((typed) => (current.addresses.includes(typed) ? typed : readAddress(typed))),
    networks: networks.map((typed) => (current.networks.includes(typed) ? typed : readNetwork(typed))),
  };
}

/** The likeliest first. */
export function findOffers(port: number): Network['offers'] {
  const offers = Object.entries(networkInterfaces()).flatMap(([name, places = []]) =>
    places.flatMap(({ address, cidr, family, internal }) => {
      if (internal || family !== 'IPv4' || cidr === null) return [];
      const [, bits] = ipaddr.parseCIDR(cidr);
      const network = `${ipaddr.IPv4.networkAddressFromCIDR(cidr)}/${bits}`;
      return isPrivateNetwork(address, bits) ? [{ name, address: `${address}:${port}`, network }] : [];
    }),
  );
  return offers.sort((a, b) => Number(VIRTUAL_INTERFACE.test(a.name)) - Number(VIRTUAL_INTERFACE.test(b.name)));
}
