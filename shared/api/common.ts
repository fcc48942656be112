import { type Static, Type } from '@sinclair/typebox';

export const DiagnosticSchema = Type.Object({
  severity: Type.Union([Type.Literal('error'), Type.Literal('warning'), Type.Literal('notice')]),
  file: Type.String(),
  line: Type.Integer(),
  message: Type.String(),
  excerpt: Type.String(),
});

/** The body of every answer that is not a success. */
export const ProblemSchema = Type.Object({
  message: Type.String(),
  diagnostics: Type.Optional(Type.Array(DiagnosticSchema)),
});

export type Problem = Static<typeof ProblemSchema>;
