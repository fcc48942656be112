import ipaddr from 'ipaddr.js';
import { ParseError } from '../syntax/diagnostics.ts';

/** One address, or a network. Both are held in IPv6, where IPv4 lies at ::ffff:0:0/96. */
export interface AddressRange {
  /** In its one spelling. */
  readonly text: string;
  readonly base: ipaddr.IPv6;
  readonly prefix: number;
}

export const SINGLE_ADDRESS_PREFIX = 128;

/** Undefined for all else, also for short forms such as "10.1", which are more likely a slip. */
function parseAddress(text: string): ipaddr.IPv4 | ipaddr.IPv6 | undefined {
  if (ipaddr.IPv4.isValidFourPartDecimal(text)) return ipaddr.IPv4.parse(text);
  const bare = text.replace(/^\[(.*)\]$/, '$1').replace(/%.*/, '');
  return ipaddr.IPv6.isValid(bare) ? ipaddr.IPv6.parse(bare) : undefined;
}

function toIPv6(address: ipaddr.IPv4 | ipaddr.IPv6): ipaddr.IPv6 {
  return address instanceof ipaddr.IPv4 ? address.toIPv4MappedAddress() : address;
}

function toRange(address: ipaddr.IPv6, prefix: number): AddressRange {
  const base = ipaddr.IPv6.networkAddressFromCIDR(`${address}/${prefix}`);
  const shown = base.isIPv4MappedAddress() ? base.toIPv4Address() : base;
  const bits = shown === base ? prefix : prefix - 96;
  return { text: prefix === SINGLE_ADDRESS_PREFIX ? `${shown}` : `${shown}/${bits}`, base, prefix };
}

/** Undefined unless the text is one IP address. */
export function singleAddress(text: string): AddressRange | undefined {
  const address = parseAddress(text);
  return address && toRange(toIPv6(address), SINGLE_ADDRESS_PREFIX);
}

/** Reads `address[/bits]`. Throws ParseError. */
export function parseAddressRange(text: string): AddressRange {
  const [, host = '', bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = parseAddress(host);
  if (!address) throw new ParseError(`"${text}" is not an IP address, or a range such as 192.168.1.0/24`);
  const width = address instanceof ipaddr.IPv4 ? 32 : 128;
  if (Number(bits) > width) throw new ParseError(`"/${bits}" is too long for the address ${host}`);
  return toRange(toIPv6(address), Number(bits ?? width) + 128 - width);
}

export function contains(outer: AddressRange, inner: AddressRange): boolean {
  return outer.prefix <= inner.prefix && inner.base.match(outer.base, outer.prefix);
}

export function firstAddressOf({ base }: AddressRange): string {
  return toRange(base, SINGLE_ADDRESS_PREFIX).text;
}

/** The next one beyond the range. */
export function addressAfter({ base, prefix }: AddressRange): string {
  const bytes = ipaddr.IPv6.broadcastAddressFromCIDR(`${base}/${prefix}`).toByteArray();
  const raised = bytes.findLastIndex((byte) => byte < 255);
  const next = bytes.map((byte, at) => (at < raised ? byte : (byte + 1) % 256));
  return toRange(new ipaddr.IPv6(next), SINGLE_ADDRESS_PREFIX).text;
}
