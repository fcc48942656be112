import { type Static, Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';

const SectionSchema = Type.Object({
  file: Type.String(),
  line: Type.Integer(),
  /** The first few. */
  patterns: Type.Array(Type.String()),
  patternCount: Type.Integer(),
});

const InspectionSchema = Type.Object({
  /** `all`: every site that is not exempt. `some`: the sites that sections name. */
  scope: Type.Union([Type.Literal('off'), Type.Literal('some'), Type.Literal('all')]),
  inspecting: Type.Array(SectionSchema),
  exempting: Type.Array(SectionSchema),
  /** A later section that turns inspection off again for sites at large. */
  overruledBy: Type.Optional(SectionSchema),
  /** Where the device that asks has a choice of its own, which goes before `scope`. */
  isDeviceInspected: Type.Optional(Type.Boolean()),
  /** Missing until one is configured or made. */
  authority: Type.Optional(
    Type.Object({
      name: Type.String(),
      fingerprint: Type.String(),
      validUntil: Type.String(),
      path: Type.String(),
    }),
  ),
  /** Why the authority cannot be used. */
  problem: Type.Optional(Type.String()),
});

export type Inspection = Static<typeof InspectionSchema>;

export const getInspection = {
  method: 'GET',
  path: '/api/https',
  summary: 'Which sites are inspected, and with which certificate authority',
  response: InspectionSchema,
} as const satisfies Endpoint;

export const createAuthority = {
  method: 'POST',
  path: '/api/https/authority',
  summary: "Makes Privet's own certificate authority, unless there is one already",
  response: InspectionSchema,
} as const satisfies Endpoint;

export const setInspection = {
  method: 'PUT',
  path: '/api/https',
  summary: 'Adds or removes the section that inspects every site',
  body: Type.Object({ inspectAll: Type.Boolean() }),
  response: InspectionSchema,
} as const satisfies Endpoint;

export const exemptHost = {
  method: 'POST',
  path: '/api/https/exemptions',
  summary: 'Stops inspecting one host',
  body: Type.Object({ host: Type.String({ maxLength: 255 }) }),
  response: InspectionSchema,
} as const satisfies Endpoint;
