import type { Snapshot } from '../../server/config/snapshot.ts';
import { PresetSwitch } from '../../server/editing/apply-preset.ts';
import { findDefaultsSection, findPreset, PRESET_NAMES, presetInForce } from '../../shared/rules/presets.ts';
import { COMMON_OPTIONS, readArguments, UsageError } from './arguments.ts';
import { findFolders } from './folders.ts';
import { loadFiles, printJson } from './load-files.ts';
import { configToRead, ensureUserConfig } from './user-config.ts';

function printPresets({ rules: { files } }: Snapshot, asJson: boolean | undefined): void {
  const inForce = presetInForce(files);
  const presets = PRESET_NAMES.filter((name) => findPreset(files, name));
  const section = findDefaultsSection(files);
  if (asJson) {
    printJson({
      inForce: inForce ?? null,
      presets,
      defaults: section ? { file: section.file, line: section.line } : null,
    });
    return;
  }
  console.log(
    section ? `In force: ${inForce ?? 'custom defaults'} (${section.file}:${section.line})` : 'In force: none',
  );
  console.log(`Presets:  ${presets.join(', ') || 'none in the loaded files'}`);
}

/** `privet preset [NAME]` */
export async function presetCommand(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, COMMON_OPTIONS);
  const typed = positionals.join(' ');
  const name = PRESET_NAMES.find((known) => known.toLowerCase() === typed.toLowerCase());
  if (positionals.length > 0 && !name) throw new UsageError(`"${typed}" is not one of ${PRESET_NAMES.join(', ')}`);
  if (name && values.config === undefined) await ensureUserConfig(findFolders().config);
  const configPath = values.config ?? configToRead();
  const config = await loadFiles(configPath, values.json);
  if (!config) return 1;
  if (name && name !== presetInForce(config.snapshot.rules.files)) await new PresetSwitch().set(config, name);
  printPresets(config.snapshot, values.json);
  return 0;
}
