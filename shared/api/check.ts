import { Type } from '@sinclair/typebox';
import { DiagnosticSchema } from './common.ts';
import type { Endpoint } from './endpoint.ts';

export const getCheck = {
  method: 'GET',
  path: '/api/check',
  summary: 'What `privet check` finds in the rules in force, beyond the warnings from loading them',
  response: Type.Object({
    findings: Type.Array(DiagnosticSchema),
    expectations: Type.Object({ total: Type.Integer(), met: Type.Integer() }),
  }),
} as const satisfies Endpoint;
