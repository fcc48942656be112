import type { ShownDevice } from '../../../shared/api/devices.ts';
import { counted } from '../../../shared/text/words.ts';

export type DeviceAspect = 'preset' | 'lists' | 'inspection';

/** In a few words; undefined where the device has no setting of its own. */
export function describeAspect({ preset, lists, isInspected }: ShownDevice, aspect: DeviceAspect): string | undefined {
  if (aspect === 'preset') return preset && `${preset} preset`;
  if (aspect === 'lists') return lists && (lists.length === 0 ? 'no lists' : counted(lists.length, 'chosen list'));
  if (isInspected === undefined) return undefined;
  return isInspected ? 'inspected' : 'never inspected';
}

export function describeOwnSettings(device: ShownDevice): string[] {
  return (['preset', 'lists', 'inspection'] as const).flatMap((aspect) => describeAspect(device, aspect) ?? []);
}

export function describePause({ pauseSecondsLeft }: ShownDevice): string {
  if (pauseSecondsLeft === undefined) return 'Paused';
  return `Paused for ${counted(Math.ceil(pauseSecondsLeft / 60), 'minute')}`;
}
