import { type Static, Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';

export const STEP_NAMES = ['connect', 'preset', 'lists', 'trust', 'inspect'] as const;

export type StepName = (typeof STEP_NAMES)[number];

const AnswersSchema = Type.Object({
  skipped: Type.Array(Type.Union(STEP_NAMES.map((name) => Type.Literal(name))), { maxItems: STEP_NAMES.length }),
  isPresetChosen: Type.Boolean({ description: 'The user chose the preset, even if it is the one that Privet ships' }),
});

export type GuideAnswers = Static<typeof AnswersSchema>;

export const getGuideAnswers = {
  method: 'GET',
  path: '/api/guide',
  summary: 'What the user told the set-up guide. Whether a step is done is found out anew each time',
  response: AnswersSchema,
} as const satisfies Endpoint;

export const setGuideAnswers = {
  method: 'PUT',
  path: '/api/guide',
  summary: 'Skips steps of the set-up guide, or takes them up again. It changes no rule',
  body: AnswersSchema,
  response: AnswersSchema,
} as const satisfies Endpoint;
