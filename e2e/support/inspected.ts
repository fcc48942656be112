import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent } from 'node:http';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { type ConnectionOptions, checkServerIdentity, connect } from 'node:tls';
import { vi } from 'vitest';
import { type AskOptions, ask, openTunnel } from './client.ts';
import type { Privet } from './privet.ts';

/** The certificate of the authority that this Privet has made, or is about to make. */
export async function authorityOf(privet: Privet) {
  const read = () => readFileSync(join(privet.stateFolder, 'authority.pem'), 'utf8');
  await vi.waitFor(read, { timeout: 30_000 });
  return read().slice(read().indexOf('-----BEGIN CERTIFICATE'));
}

/** Opens a tunnel and starts TLS in it, trusting `trust.ca` only. */
export async function openInside(privet: Privet, authority: string, trust: ConnectionOptions) {
  const tunnel = await openTunnel(privet.port, authority);
  const host = authority.replace(/:\d+$/, '').replace(/^\[|\]$/g, '');
  // Node compares IPv6 addresses as text.
  const checkName = isIP(host) === 6 ? () => undefined : checkServerIdentity;
  const servername = isIP(host) ? undefined : host;
  const socket = connect({ socket: tunnel.socket, host, servername, checkServerIdentity: checkName, ...trust });
  await once(socket, 'secureConnect');
  const agent = Object.assign(new Agent({ keepAlive: true, maxSockets: 1 }), { createConnection: () => socket });
  return {
    socket,
    ask: (path: string, options: AskOptions = {}) =>
      ask(privet.port, path, {
        ...options,
        agent,
        headers: { Host: authority.replace(/:443$/, ''), ...options.headers },
      }),
  };
}

export async function askInside(privet: Privet, url: string, trust: ConnectionOptions) {
  const { hostname, port, pathname, search } = new URL(url);
  return (await openInside(privet, `${hostname}:${port || 443}`, trust)).ask(pathname + search);
}
