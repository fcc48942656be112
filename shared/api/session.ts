import { Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';

export const getSession = {
  method: 'GET',
  path: '/api/session',
  summary: 'The token that changes need, and what this client may do',
  response: Type.Object({ token: Type.String(), version: Type.String(), canEdit: Type.Boolean() }),
} as const satisfies Endpoint;
