// What a change to the listen addresses or the access list must not do. Throws EditError.

import { isIP } from 'node:net';
import { EditError } from '../../../shared/syntax/edit/raw-lines.ts';
import { sharingOf } from '../../../shared/syntax/edit/settings/sharing.ts';
import { type Endpoint, formatEndpoint } from '../../../shared/syntax/route.ts';
import { EVERY_ADDRESS } from '../../../shared/syntax/settings.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import { isLoopback, normalAddress } from '../../http/addresses.ts';
import type { Client } from '../../http/client.ts';
import { findOpening } from './open-proxy.ts';

/** Who asks for a change. */
export interface Asker {
  readonly client: Pick<Client, 'host' | 'port' | 'listener'>;
  /** There is an admin password, or the change brings one. */
  readonly hasPassword: boolean;
}

/** Whether a `listen-address` would take connections to this address and port. */
function isListenedOn(lines: readonly Endpoint[], { host, port }: Endpoint): boolean {
  const onPort = lines.filter((line) => line.port === 0 || line.port === port);
  return onPort.some((line) => {
    if (line.host === EVERY_ADDRESS) return true;
    // It leaves IPv4 to any other line that has its port.
    if (line.host === '::') return isIP(host) === 6 || onPort.every((other) => other.host.includes(':'));
    if (line.host === '0.0.0.0') return isIP(host) === 4;
    if (isIP(line.host)) return normalAddress(line.host) === host;
    return (line.host.toLowerCase() === 'localhost') === isLoopback(host);
  });
}

function requireAskerLetIn({ settings, access }: Snapshot, { client }: Asker): void {
  const advice = 'Make this change on the machine that runs Privet, at localhost.';
  if (!isListenedOn(settings.listenAddresses, client.listener)) {
    const address = formatEndpoint(client.listener);
    throw new EditError(`That would lock you out: you are connected to ${address}, which would close. ${advice}`);
  }
  if (!access.admits(client)) {
    throw new EditError(`That would lock you out: your address, ${client.host}, would not be allowed.`);
  }
}

function requireLoopbackLetIn({ settings, access }: Snapshot): void {
  const lines = settings.listenAddresses;
  const isServed = (host: string): boolean =>
    lines.some(({ port }) => isListenedOn(lines, { host, port })) && access.admits({ host, port: 0 });
  if (!['127.0.0.1', '::1'].some(isServed)) {
    throw new EditError('That would lock out the machine that runs Privet. Look at its deny-access lines.');
  }
}

/** `next` is the configuration as it would be with this text. */
export function requireSafeNetwork(next: Snapshot, text: string, asker: Asker): void {
  if (next.settings.balancers.length > 0) {
    throw new EditError('Privet stands behind a balancer, so its network is set in the main configuration by hand.');
  }
  requireAskerLetIn(next, asker);
  requireLoopbackLetIn(next);
  if (sharingOf(text).addresses.length === 0) return;
  const opening = findOpening(next.settings);
  if (opening !== undefined) throw new EditError(`That would make an open proxy: ${opening}.`);
  if (!asker.hasPassword) throw new EditError('Other devices are let in only with an admin password. Choose one.');
}
