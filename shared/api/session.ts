import { type Static, Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';

const SessionSchema = Type.Object({
  token: Type.String(),
  version: Type.String(),
  canEdit: Type.Boolean({ description: '`enable-edit-actions` is on' }),
  canToggle: Type.Boolean({ description: '`enable-remote-toggle` is on' }),
  proxy: Type.Object(
    { host: Type.String(), port: Type.Integer(), pacUrl: Type.String() },
    { description: 'Where this client reaches the proxy' },
  ),
  files: Type.Array(Type.Object({ kind: Type.String(), path: Type.String() }), { description: 'The loaded files' }),
});

export type Session = Static<typeof SessionSchema>;

export const getSession = {
  method: 'GET',
  path: '/api/session',
  summary: 'The token that changes need, and what this client may do',
  response: SessionSchema,
} as const satisfies Endpoint;
