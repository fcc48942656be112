// Who sent a request.

import { createHash } from 'node:crypto';
import type { Device } from '../../../shared/devices/device.ts';
import { formatUrl } from '../../../shared/rules/target.ts';
import type { Settings } from '../../../shared/syntax/settings.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import { normalAddress } from '../../http/addresses.ts';
import type { Client } from '../../http/client.ts';
import { HeaderList } from '../../http/headers.ts';
import { isIP } from '../../http/vocabulary.ts';
import type { Exchange, Inquiry } from './exchange.ts';

/** The address that a client is known by: with `trust-x-forwarded-for`, the one that the nearest proxy added. */
export function clientIdentity(
  client: Pick<Client, 'host' | 'tunnel'>,
  headers: HeaderList,
  settings: Settings,
): string {
  // A proxy in front cannot write into a tunnel, so there only its CONNECT request counts.
  const outer = client.tunnel?.receivedHeaders ?? headers;
  const forwarded = settings.trustXForwardedFor ? outer.tokens('x-forwarded-for').at(-1) : undefined;
  if (forwarded === undefined) return client.host;
  return isIP(forwarded) ? normalAddress(forwarded) : forwarded;
}

/** The address that the client is known by, from the headers as it sent them. */
export function identityOf({ client, received, snapshot: { settings } }: Exchange): string {
  return settings.trustXForwardedFor ? clientIdentity(client, new HeaderList(received.headers), settings) : client.host;
}

export function deviceOf(
  { devices, settings }: Snapshot,
  client: Inquiry['client'],
  headers: HeaderList,
): Device | undefined {
  return devices.isEmpty ? undefined : devices.find(clientIdentity(client, headers, settings));
}

/** Stands for one client's requests for one URL. It is a digest, since a URL can be very long. */
export function visitKey({ client, request }: Inquiry, url: string = formatUrl(request.target)): string {
  return createHash('sha256').update(`${client.host} ${url}`).digest('base64');
}
