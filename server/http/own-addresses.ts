import { isIP } from 'node:net';
import type { Target } from '../../shared/rules/target.ts';
import type { Endpoint } from '../../shared/syntax/route.ts';
import { isLoopback, isThisMachine, isUnspecified, normalAddress } from './addresses.ts';

/** Where a browser that uses the proxy finds the admin pages. */
export const ADMIN_ORIGIN = 'http://config.privoxy.org';

const ADMIN_HOSTS = new Set(['config.privoxy.org', 'config.privoxy.org.', 'p.p', 'p.p.']);

export function isAdminHost(host: string): boolean {
  return ADMIN_HOSTS.has(host);
}

/** The addresses that Privet listens on now. */
export class OwnAddresses {
  listening: readonly Endpoint[] = [];

  hasPort(port: number): boolean {
    return this.listening.some((listener) => listener.port === port);
  }

  /** Whether a connection to this address and port would arrive at Privet itself. */
  includes({ host: address, port }: Endpoint): boolean {
    return this.listening.some(({ host: own, port: ownPort }) => {
      if (port !== ownPort) return false;
      if (isUnspecified(own)) return isThisMachine(address);
      return own === address || (isUnspecified(address) && isLoopback(own));
    });
  }

  /** Whether the target names the admin pages. Other names that lead here are refused when they are looked up. */
  areAdminPages({ host, port }: Target, hostname: string | undefined): boolean {
    if (isAdminHost(host)) return true;
    if (!this.hasPort(port)) return false;
    if (host === 'localhost' || host === hostname?.toLowerCase()) return true;
    return isIP(host) !== 0 && this.includes({ host: normalAddress(host), port });
  }
}
