// A device's preset and inspection, as rules that stand at its lines.

import { type ActionChange, type ActionChanges, OFF, printChanges } from '../actions/changes.ts';
import type { ActionsFile, Rule, Section } from '../rules/actions-compiler.ts';
import { parseUrlPattern } from '../rules/pattern.ts';
import { actionsOf, findDefaultsSection, findPreset, PRESET_NAMES, type PresetName } from '../rules/presets.ts';
import type { Origin } from '../syntax/diagnostics.ts';
import type { Device } from './device.ts';

const EVERY_URL = parseUrlPattern('/');
const INSPECT: ActionChanges = new Map([['https-inspection', { type: 'set', values: [] } satisfies ActionChange]]);
const DO_NOT_INSPECT: ActionChanges = new Map([['https-inspection', OFF]]);

function ruleForEveryUrl(origin: Origin, changes: ActionChanges): Rule {
  const tokens = printChanges(changes).map((word) => ({ word }));
  const section: Section = { ...origin, tokens, changes, rules: [] };
  const rule = { ...origin, text: '/', pattern: EVERY_URL, section };
  section.rules.push(rule);
  return rule;
}

export function inspectionFor(origin: Origin, isOn: boolean): Device['inspection'] {
  return { isOn, rule: ruleForEveryUrl(origin, isOn ? INSPECT : DO_NOT_INSPECT) };
}

/** Devices with one preset share its changes, and so all the action sets that follow from them. */
export class DevicePresets {
  readonly #defaults: Section | undefined;
  readonly #changes = new Map<PresetName, ActionChanges>();

  constructor(files: readonly ActionsFile[]) {
    this.#defaults = findDefaultsSection(files);
    const presets = PRESET_NAMES.flatMap((name) => {
      const section = findPreset(files, name);
      return section ? { name, section, enabled: actionsOf(section) } : [];
    });
    // What no preset is about stays, so that a route through Tor, say, also holds for the device.
    const kept = [...(this.#defaults?.changes ?? [])].filter(
      ([action, { type }]) => type !== 'off' && !presets.some(({ enabled }) => enabled.has(action)),
    );
    for (const { name, section } of presets) this.#changes.set(name, new Map([...section.changes, ...kept]));
  }

  /** Undefined where no file has that preset. */
  for(origin: Origin, name: PresetName): Device['preset'] {
    const changes = this.#changes.get(name);
    return changes && { name, rule: ruleForEveryUrl(origin, changes), replaces: this.#defaults?.rules[0] };
  }
}
