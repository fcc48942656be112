import { type Static, Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';

const ChoiceSchema = Type.Union([Type.Literal('allow'), Type.Literal('block'), Type.Literal('fragile')]);

const WishSchema = Type.Object({
  url: Type.String({ maxLength: 8192 }),
  /** `fragile` is "leave it alone". */
  choice: ChoiceSchema,
  /** `url` is the host and path, with any query. */
  scope: Type.Union([Type.Literal('host'), Type.Literal('url')]),
  duration: Type.Union([Type.Literal('always'), Type.Literal('hour')]),
  device: Type.Optional(
    Type.String({ maxLength: 200, description: 'The name or address for which it must take effect. It holds for all' }),
  ),
});

const QuickRuleSchema = Type.Object({
  /** What `undoQuickRule` takes. */
  id: Type.String(),
  choice: ChoiceSchema,
  pattern: Type.String(),
  /** What was done, as a sentence. */
  message: Type.String(),
  /** The file's name and the pattern's line, for a lasting choice. */
  file: Type.Optional(Type.String()),
  line: Type.Optional(Type.Integer()),
  /** In milliseconds since 1970, for one that holds for an hour. */
  endsAt: Type.Optional(Type.Integer()),
});

export type QuickWish = Static<typeof WishSchema>;
export type QuickChoice = QuickWish['choice'];
export type QuickRule = Static<typeof QuickRuleSchema>;

export const addQuickRule = {
  method: 'POST',
  path: '/api/quick-rules',
  summary: 'Allows or blocks a host or URL, or leaves it alone, for good or for an hour',
  body: WishSchema,
  response: QuickRuleSchema,
} as const satisfies Endpoint;

export const undoQuickRule = {
  method: 'DELETE',
  path: '/api/quick-rules',
  summary: 'Takes back a recent lasting choice, or ends a temporary one early',
  query: Type.Object({ id: Type.String() }),
  response: Type.Object({ message: Type.String() }),
} as const satisfies Endpoint;

export const getTemporaryRules = {
  method: 'GET',
  path: '/api/quick-rules',
  summary: 'The choices that hold for an hour, oldest first',
  response: Type.Object({ rules: Type.Array(QuickRuleSchema) }),
} as const satisfies Endpoint;
