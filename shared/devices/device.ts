import type { Rule } from '../rules/actions-compiler.ts';
import type { PresetName } from '../rules/presets.ts';

/** Subscriptions that were chosen for a device. Devices with the same choice have the same key. */
export interface ListChoice {
  readonly key: string;
  readonly sources: readonly string[];
}

/** What holds for the clients at one address or range. What is undefined is as for everyone. */
export interface Device {
  /** As text. */
  readonly name: string;
  /** Its rule takes the place of `replaces`, the defaults section's. */
  readonly preset: { readonly name: PresetName; readonly rule: Rule; readonly replaces: Rule | undefined } | undefined;
  readonly inspection: { readonly isOn: boolean; readonly rule: Rule } | undefined;
  readonly lists: ListChoice | undefined;
  /** In milliseconds since 1970. */
  readonly pausedUntil: number;
}

export function isPaused(device: Pick<Device, 'pausedUntil'> | undefined): boolean {
  return device !== undefined && device.pausedUntil > Date.now();
}

function isExempt(matches: readonly Rule[]): boolean {
  const last = matches.findLast(({ text, section }) => text !== '/' && section.changes.has('https-inspection'));
  return last?.section.changes.get('https-inspection')?.type === 'off';
}

/**
 * The rules that match a URL, with the device's among them. Its preset stands where the defaults do, so all exceptions
 * still come after it. Its inspection overrules what is said for every site, but not what is said for this one.
 */
export function matchesFor({ preset, inspection }: Device, common: readonly Rule[]): Rule[] {
  const matches = common.map((rule) => (preset && rule === preset.replaces ? preset.rule : rule));
  if (preset && !preset.replaces) matches.unshift(preset.rule);
  if (inspection?.isOn && !isExempt(common)) matches.push(inspection.rule);
  return matches;
}
