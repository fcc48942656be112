import type { SeenClient, ShownDevice } from '../../../shared/api/devices.ts';
import type { DeviceDraft } from './DeviceDialog.tsx';

export const EMPTY_DRAFT: DeviceDraft = { isNew: true, name: '', addresses: [] };

/** For the device that has just this address, or else for a new one within the range that holds it. */
export function draftForClient(
  { address, device, system }: Pick<SeenClient, 'address' | 'device' | 'system'>,
  devices: readonly ShownDevice[],
): DeviceDraft {
  const own = devices.find(({ addresses }) => addresses.includes(address));
  if (own) return { ...own, isNew: false };
  const isTaken = devices.some(({ name }) => name === system);
  return { isNew: true, name: isTaken ? '' : (system ?? ''), addresses: [address], within: device };
}
