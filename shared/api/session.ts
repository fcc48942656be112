import { type Static, Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';

export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 1024;

const SessionSchema = Type.Object({
  token: Type.String(),
  version: Type.String(),
  isRemote: Type.Boolean({ description: 'This client is on another machine, and came in with the admin password' }),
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

export const logIn = {
  method: 'POST',
  path: '/api/session',
  summary: 'Trades the admin password for a session cookie',
  isPublic: true,
  body: Type.Object({ password: Type.String({ maxLength: MAX_PASSWORD_LENGTH }) }),
  bodyLimit: 16 * 1024,
  response: Type.Object({}),
} as const satisfies Endpoint;

export const logOut = {
  method: 'DELETE',
  path: '/api/session',
  summary: 'Ends the session',
  response: Type.Object({}),
} as const satisfies Endpoint;

export const getOpenApi = {
  method: 'GET',
  path: '/api/openapi.json',
  summary: 'This API, described in OpenAPI 3.1',
  response: Type.Record(Type.String(), Type.Unknown()),
} as const satisfies Endpoint;
