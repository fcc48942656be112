import type { FastifyInstance } from 'fastify';
import { getPresets, type Presets, setPreset, undoPreset } from '../../../shared/api/presets.ts';
import type { Section } from '../../../shared/rules/actions-compiler.ts';
import {
  actionsOf,
  findDefaultsSection,
  findPreset,
  PRESET_NAMES,
  presetInForce,
} from '../../../shared/rules/presets.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import type { LiveConfig } from '../../config/live-config.ts';
import { blocksHttps } from '../../config/lock-outs.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import { PresetSwitch } from '../../editing/apply-preset.ts';
import { requireEditing, route } from './route.ts';

function enabledBy(section: Section): string[] {
  return actionsOf(section).describe().map(bytesToText);
}

function describePresets({ rules: { files }, filters }: Snapshot): Presets {
  const defaults = findDefaultsSection(files);
  return {
    inForce: presetInForce(files),
    defaults: defaults && { file: defaults.file, line: defaults.line, actions: enabledBy(defaults) },
    filters: Object.fromEntries(
      filters.ofKind('filter').map(({ name, description }) => [bytesToText(name), bytesToText(description)]),
    ),
    presets: PRESET_NAMES.flatMap((name) => {
      const section = findPreset(files, name);
      return section ? [{ name, actions: enabledBy(section), blocksHttps: blocksHttps(actionsOf(section)) }] : [];
    }),
  };
}

export function addPresetRoutes(app: FastifyInstance, config: LiveConfig): void {
  const presets = new PresetSwitch();
  route(app, getPresets, ({ exchange }) => describePresets(exchange.snapshot));
  route(app, setPreset, async ({ exchange, body }) => {
    requireEditing(exchange);
    const { snapshot, undoId } = await presets.set(config, body.name);
    return { ...describePresets(snapshot), undoId };
  });
  route(app, undoPreset, async ({ exchange, body }) => {
    requireEditing(exchange);
    return describePresets(await presets.undo(config, body.undoId));
  });
}
