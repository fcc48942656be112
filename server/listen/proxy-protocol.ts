// The PROXY protocol, with which a balancer names its client: https://www.haproxy.org/download/2.6/doc/proxy-protocol.txt
import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { Endpoint } from '../../shared/syntax/route.ts';
import { normalAddress } from '../http/addresses.ts';

export interface ProxyHeader {
  /** In bytes. What follows is the client's own. */
  readonly length: number;
  /** The client's connection to the balancer. Missing where the balancer speaks for itself, or does not know. */
  readonly ends?: { readonly source: Endpoint; readonly destination: Endpoint };
}

export class ProxyHeaderError extends Error {}

const V1_SIGNATURE = Buffer.from('PROXY ');
const V1_MAX_BYTES = 107;
const V1_LINE = /^PROXY TCP([46]) ([\da-fA-F:.]+) ([\da-fA-F:.]+) (0|[1-9]\d*) (0|[1-9]\d*)$/;

const V2_SIGNATURE = Buffer.from('\r\n\r\n\0\r\nQUIT\n');
const V2_FIXED_BYTES = 16;
const V2_MAX_BYTES = 4096;
const V2_LOCAL = 0x20;
const V2_PROXY = 0x21;
/** The bytes of an address, for TCP over IPv4 and over IPv6. */
const V2_ADDRESS_BYTES = new Map([
  [0x11, 4],
  [0x21, 16],
]);

function textEndpoint(family: number, address = '', port = ''): Endpoint {
  if (isIP(address) !== family) throw new ProxyHeaderError(`its PROXY header has no valid IPv${family} address`);
  if (Number(port) > 65535) throw new ProxyHeaderError('its PROXY header has a port above 65535');
  return { host: normalAddress(address), port: Number(port) };
}

function parseVersion1(bytes: Buffer): ProxyHeader | undefined {
  const end = bytes.subarray(0, V1_MAX_BYTES).indexOf('\r\n');
  if (end < 0 && bytes.length < V1_MAX_BYTES) return undefined;
  if (end < 0) throw new ProxyHeaderError(`its PROXY header is over ${V1_MAX_BYTES} bytes`);
  const line = bytes.toString('latin1', 0, end);
  const length = end + 2;
  if (/^PROXY UNKNOWN( |$)/.test(line)) return { length };
  const [, family, sourceHost, destinationHost, sourcePort, destinationPort] = V1_LINE.exec(line) ?? [];
  if (family === undefined) throw new ProxyHeaderError('its PROXY header is malformed');
  const source = textEndpoint(Number(family), sourceHost, sourcePort);
  const destination = textEndpoint(Number(family), destinationHost, destinationPort);
  return { length, ends: { source, destination } };
}

function binaryEndpoint(block: Buffer, addressBytes: number, index: 0 | 1): Endpoint {
  const address = ipaddr.fromByteArray([...block.subarray(index * addressBytes, (index + 1) * addressBytes)]);
  return { host: normalAddress(address.toString()), port: block.readUInt16BE(2 * addressBytes + 2 * index) };
}

function parseVersion2(bytes: Buffer): ProxyHeader | undefined {
  if (bytes.length < V2_FIXED_BYTES) return undefined;
  const command = bytes.readUInt8(12);
  const length = V2_FIXED_BYTES + bytes.readUInt16BE(14);
  if (command !== V2_LOCAL && command !== V2_PROXY) {
    throw new ProxyHeaderError('its PROXY header has an unknown version or command');
  }
  if (length > V2_MAX_BYTES) throw new ProxyHeaderError(`its PROXY header is over ${V2_MAX_BYTES} bytes`);
  if (bytes.length < length) return undefined;
  const addressBytes = V2_ADDRESS_BYTES.get(bytes.readUInt8(13));
  if (command === V2_LOCAL || addressBytes === undefined) return { length };
  // Two addresses and two ports, then extensions, which are of no use here.
  const block = bytes.subarray(V2_FIXED_BYTES, length);
  if (block.length < 2 * addressBytes + 4)
    throw new ProxyHeaderError('its PROXY header is too short for its addresses');
  const source = binaryEndpoint(block, addressBytes, 0);
  return { length, ends: { source, destination: binaryEndpoint(block, addressBytes, 1) } };
}

function mayStartWith(bytes: Buffer, signature: Buffer): boolean {
  return bytes.subarray(0, signature.length).equals(signature.subarray(0, bytes.length));
}

/** Reads a connection's first bytes. Gives undefined where more are needed. Throws ProxyHeaderError. */
export function parseProxyHeader(bytes: Buffer): ProxyHeader | undefined {
  if (mayStartWith(bytes, V1_SIGNATURE)) return parseVersion1(bytes);
  if (mayStartWith(bytes, V2_SIGNATURE)) return parseVersion2(bytes);
  throw new ProxyHeaderError('it does not start with a PROXY header');
}
