import type { FastifyInstance } from 'fastify';
import type { ResponseOf } from '../../../shared/api/endpoint.ts';
import { getPresets, setPreset } from '../../../shared/api/presets.ts';
import {
  actionsOf,
  findDefaultsSection,
  findPreset,
  PRESET_NAMES,
  presetInForce,
} from '../../../shared/rules/presets.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { switchPreset } from '../../config/apply-preset.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import { requireEditing, route } from './route.ts';

function describePresets({ rules: { files } }: Snapshot): ResponseOf<typeof getPresets> {
  const defaults = findDefaultsSection(files);
  return {
    inForce: presetInForce(files),
    defaults: defaults && { file: defaults.file, line: defaults.line },
    presets: PRESET_NAMES.flatMap((name) => {
      const section = findPreset(files, name);
      return section ? [{ name, actions: actionsOf(section).describe().map(bytesToText) }] : [];
    }),
  };
}

export function addPresetRoutes(app: FastifyInstance): void {
  route(app, getPresets, ({ exchange }) => describePresets(exchange.snapshot));
  route(app, setPreset, async ({ exchange, body }) => {
    requireEditing(exchange);
    return describePresets(await switchPreset(exchange.services.config, body.name));
  });
}
