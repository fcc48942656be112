import type { Device } from '../../shared/devices/device.ts';
import type { Decision } from '../../shared/rules/decision.ts';
import { makeTarget } from '../../shared/rules/target.ts';
import type { Snapshot } from '../config/snapshot.ts';

/** Asks the rules about an HTTPS site that no pattern names, for one device or else for everyone. */
export function decideForAnySite({ rules }: Snapshot, device?: Device): Decision | undefined {
  const anySite = makeTarget('https', 'any-site.invalid', '/');
  return anySite && rules.resolve(anySite, { device });
}

export function inspectsAtLarge(snapshot: Snapshot, address: string): boolean {
  return decideForAnySite(snapshot, snapshot.devices.find(address))?.actions.has('https-inspection') === true;
}
