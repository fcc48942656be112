import { Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';

export const PresetNameSchema = Type.Union([
  Type.Literal('Cautious'),
  Type.Literal('Medium'),
  Type.Literal('Advanced'),
]);

const PresetsSchema = Type.Object({
  /** Missing where the defaults match no preset. */
  inForce: Type.Optional(PresetNameSchema),
  presets: Type.Array(Type.Object({ name: PresetNameSchema, actions: Type.Array(Type.String()) })),
  /** Missing where no file has a defaults section. */
  defaults: Type.Optional(Type.Object({ file: Type.String(), line: Type.Integer() })),
});

export const getPresets = {
  method: 'GET',
  path: '/api/presets',
  summary: 'The presets that the loaded files define, and the one in force',
  response: PresetsSchema,
} as const satisfies Endpoint;

export const setPreset = {
  method: 'PUT',
  path: '/api/presets/current',
  summary: 'Writes a preset into the defaults section',
  body: Type.Object({ name: PresetNameSchema }),
  response: PresetsSchema,
} as const satisfies Endpoint;
