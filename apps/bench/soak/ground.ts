// The sites and forwarders of the soak test, and the ways to them.
import type { AddressInfo, Server } from 'node:net';
import { randomNumbers } from '../corpus.ts';
import { runTool, SCRATCH } from '../processes.ts';
import { scratchFile } from '../proxies.ts';
import { startForwarder, UNREACHABLE_HOST } from './forwarder.ts';
import { type Identity, startMoodyOrigin, startSecureOrigins } from './origin.ts';

/** The host chooses the route. `VIA` stands for the forwarder. */
const ROUTES: Readonly<Record<string, readonly [directive: string, hops: string]>> = {
  localhost: ['forward', '.'],
  'parent.test': ['forward', 'VIA'],
  '127.0.0.1': ['forward-socks4', 'VIA .'],
  'socks4a.test': ['forward-socks4a', 'VIA .'],
  'socks5.test': ['forward-socks5', 'user:password@VIA .'],
  'socks5t.test': ['forward-socks5t', 'VIA .'],
  'socks-and-parent.test': ['forward-socks5', 'VIA VIA'],
};
export const HOSTS = Object.keys(ROUTES);
/** This route leads to the plain site, whatever port is asked for. */
export const WEB_SERVER_HOST = 'webserver.test';

export interface Ground {
  readonly proxyPort: number;
  readonly plainPort: number;
  /** Of one site that speaks HTTP/1.1 and one that speaks HTTP/2. Both are inspected. */
  readonly securePorts: readonly number[];
  readonly random: (limit: number) => number;
}

export function pick<Item>({ random }: Ground, items: readonly Item[]): Item {
  const item = items[random(items.length)];
  if (item === undefined) throw new Error('there is nothing to pick from');
  return item;
}

export function secureAuthority(ground: Ground): string {
  return `${pick(ground, HOSTS)}:${pick(ground, ground.securePorts)}`;
}

function portOf(server: Server): number {
  // Only a server on a pipe has another kind of address.
  return (server.address() as AddressInfo).port;
}

async function makeIdentity(): Promise<Identity> {
  const names = HOSTS.map((host) => (host === '127.0.0.1' ? `IP:${host}` : `DNS:${host}`));
  const key = await runTool('openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256'.split(' '));
  const subject = ['-subj', '/CN=soak', '-addext', `subjectAltName=${names.join(',')}`];
  const cert = await runTool([
    'openssl',
    'req',
    '-x509',
    '-days',
    '2',
    '-key',
    scratchFile('site.key', key),
    ...subject,
  ]);
  return { key, cert };
}

/** Starts the servers, and gives the directives that lead Privet to them. */
export async function prepareGround(): Promise<Omit<Ground, 'proxyPort'> & { readonly config: string }> {
  const random = randomNumbers(1);
  const identity = await makeIdentity();
  const plainPort = portOf(await startMoodyOrigin());
  const securePorts = (await startSecureOrigins(identity)).map(portOf);
  const via = `127.0.0.1:${portOf(await startForwarder(plainPort, random))}`;
  const actions = [
    '{+https-inspection}',
    ...securePorts.map((port) => `:${port}`),
    `{+forward-override{forward-webserver 127.0.0.1:${plainPort}}}`,
    WEB_SERVER_HOST,
  ];
  const config = [
    ...Object.entries(ROUTES).map(([host, [directive, hops]]) => `${directive} ${host} ${hops.replaceAll('VIA', via)}`),
    `forward-socks5 ${UNREACHABLE_HOST} ${via} .`,
    `actionsfile ${scratchFile('ground.action', `${actions.join('\n')}\n`)}`,
    `ca-directory ${SCRATCH}`,
    `trusted-cas-file ${scratchFile('site.crt', identity.cert)}`,
  ];
  return { plainPort, securePorts, random, config: config.join('\n') };
}
