import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import ipaddr from 'ipaddr.js';

/** One spelling for each address: IPv4 that is mapped into IPv6 comes out as IPv4. */
export function normalAddress(address: string): string {
  return address.includes(':') ? ipaddr.process(address.replace(/%.*/, '')).toString() : address;
}

/** The functions below take normal addresses. */
export function isLoopback(address: string): boolean {
  return address === '::1' || (address.startsWith('127.') && isIP(address) === 4);
}

/** Listening on it takes every address, and connecting to it reaches loopback. */
export function isUnspecified(address: string): boolean {
  return address === '0.0.0.0' || address === '::';
}

export function isThisMachine(address: string): boolean {
  if (isLoopback(address) || isUnspecified(address)) return true;
  const interfaces = Object.values(networkInterfaces()).flat();
  return interfaces.some((each) => each !== undefined && normalAddress(each.address) === address);
}
