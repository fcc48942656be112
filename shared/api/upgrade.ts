import { type Static, Type } from '@sinclair/typebox';
import { DiagnosticSchema } from './common.ts';
import type { Endpoint } from './endpoint.ts';
import type { Diff } from './history.ts';

const OfferSchema = Type.Object({
  id: Type.String(),
  files: Type.Array(
    Type.Object({
      name: Type.String(),
      diff: Type.Unsafe<Diff>(Type.Object({}, { description: 'As the history gives a diff' })),
      overlaps: Type.Integer({ description: 'Places that the user changed too; both versions are kept' }),
    }),
  ),
  diagnostics: Type.Array(DiagnosticSchema, { description: 'Errors and warnings that the upgrade would bring' }),
});

const UpgradeSchema = Type.Object({ offer: Type.Optional(OfferSchema), isDeclined: Type.Boolean() });

export type Offer = Static<typeof OfferSchema>;
export type Upgrade = Static<typeof UpgradeSchema>;

export const getUpgrade = {
  method: 'GET',
  path: '/api/upgrade',
  summary: "The changes to the shipped default.action and default.filter that the user's copies lack",
  response: UpgradeSchema,
} as const satisfies Endpoint;

export const applyUpgrade = {
  method: 'POST',
  path: '/api/upgrade',
  summary: "Merges those changes into the user's copies",
  body: Type.Object({ id: Type.String() }),
  response: UpgradeSchema,
} as const satisfies Endpoint;

export const declineUpgrade = {
  method: 'PUT',
  path: '/api/upgrade/declined',
  summary: 'Hides the offer until the shipped rules change again, or shows it again',
  body: Type.Object({ isDeclined: Type.Boolean() }),
  response: UpgradeSchema,
} as const satisfies Endpoint;
