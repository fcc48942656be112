import { type Static, Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';

const PresetNameSchema = Type.Union([Type.Literal('Cautious'), Type.Literal('Medium'), Type.Literal('Advanced')]);

const PresetsSchema = Type.Object({
  /** Missing where the defaults match no preset. */
  inForce: Type.Optional(PresetNameSchema),
  presets: Type.Array(
    Type.Object({ name: PresetNameSchema, actions: Type.Array(Type.String()), blocksHttps: Type.Boolean() }),
  ),
  /** What each content filter says of itself, by name. */
  filters: Type.Record(Type.String(), Type.String()),
  /** Missing where no file has a defaults section. */
  defaults: Type.Optional(
    Type.Object({ file: Type.String(), line: Type.Integer(), actions: Type.Array(Type.String()) }),
  ),
});

export type Presets = Static<typeof PresetsSchema>;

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
  response: Type.Object({ ...PresetsSchema.properties, undoId: Type.String() }),
} as const satisfies Endpoint;

export const undoPreset = {
  method: 'POST',
  path: '/api/presets/undo',
  summary: 'Puts back the defaults that a switch replaced, byte for byte',
  body: Type.Object({ undoId: Type.String() }),
  response: PresetsSchema,
} as const satisfies Endpoint;
