import type { Device } from '../../../shared/devices/device.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import type { HeaderList } from '../../http/headers.ts';
import { clientIdentity } from './client-tags.ts';
import type { Inquiry } from './exchange.ts';

export function deviceOf(
  { devices, settings }: Snapshot,
  client: Inquiry['client'],
  headers: HeaderList,
): Device | undefined {
  return devices.isEmpty ? undefined : devices.find(clientIdentity(client, headers, settings));
}
