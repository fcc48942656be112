import { applyPreset, findDefaultsSection, findPreset, type PresetName } from '../../shared/rules/presets.ts';
import { type LiveConfig, SaveError } from './live-config.ts';
import type { Snapshot } from './snapshot.ts';

/** Writes a preset into the defaults section. Throws SaveError. */
export async function switchPreset(config: LiveConfig, name: PresetName): Promise<Snapshot> {
  const { rules, files } = config.snapshot;
  const preset = findPreset(rules.files, name);
  if (!preset) throw new SaveError('invalid', `No loaded file has a section with the pattern standard.${name}.`);
  const defaults = findDefaultsSection(rules.files);
  const base = files.find(({ path }) => path === defaults?.file);
  if (!defaults || !base) {
    throw new SaveError(
      'invalid',
      'Neither default.action nor match-all.action has a section whose only pattern is "/".',
    );
  }
  return config.save([{ base, text: applyPreset(base.text, defaults, preset) }], `Set to ${name}`);
}
