import { type Static, Type } from '@sinclair/typebox';
import type { ActionName } from '../actions/catalogue.ts';
import type { Endpoint } from './endpoint.ts';
import { PageRulesSchema } from './page-rules.ts';

const MatchSchema = Type.Object({
  /** A path, or a list's name. */
  file: Type.String(),
  line: Type.Integer(),
  pattern: Type.String(),
  source: Type.Optional(Type.Union([Type.Literal('list'), Type.Literal('temporary')])),
});

const WordSchema = Type.Object({
  action: Type.Unsafe<ActionName>(Type.String()),
  text: Type.String({ description: 'As in a file, such as -block or +filter{webbugs}' }),
  overriddenBy: Type.Optional(Type.Integer({ description: 'The index of the later step that had the last word' })),
});

/** One section that matched. */
const StepSchema = Type.Object({
  matches: Type.Array(MatchSchema),
  aliases: Type.Array(Type.String()),
  words: Type.Array(WordSchema),
});

const WaitingFilterSchema = Type.Object({
  name: Type.String(),
  file: Type.String(),
  line: Type.Integer(),
  reason: Type.String(),
});

const ExplanationSchema = Type.Object({
  url: Type.String(),
  host: Type.String(),
  verdict: Type.Union([
    Type.Literal('blocked'),
    Type.Literal('redirected'),
    Type.Literal('allowed'),
    Type.Literal('failed'),
  ]),
  sentence: Type.String(),
  decidedBy: Type.Optional(MatchSchema),
  opposite: Type.Optional(
    Type.Union([Type.Literal('allow'), Type.Literal('block')], {
      description: 'The quick rule that turns the verdict round; absent where none can',
    }),
  ),
  route: Type.Optional(Type.String({ description: 'Absent where the request is not sent on' })),
  isFilteringOn: Type.Boolean(),
  device: Type.Optional(
    Type.Object(
      { name: Type.String(), address: Type.String(), isPaused: Type.Boolean() },
      { description: 'Absent for a client without a name' },
    ),
  ),
  tags: Type.Array(Type.String()),
  steps: Type.Array(StepSchema),
  actions: Type.Array(Type.String(), { description: 'The actions that end up enabled' }),
  waitingFilters: Type.Array(WaitingFilterSchema, { description: 'Those that make a page wait for its whole body' }),
  pageRules: Type.Optional(PageRulesSchema),
  uninspected: Type.Optional(
    Type.Object(
      { missed: Type.Array(MatchSchema), sentence: Type.String() },
      {
        description:
          'For an HTTPS host that is not inspected: the rules that cannot apply, and the verdict if they could',
      },
    ),
  ),
});

export type TraceMatch = Static<typeof MatchSchema>;
export type TraceWord = Static<typeof WordSchema>;
export type TraceStep = Static<typeof StepSchema>;
export type WaitingFilter = Static<typeof WaitingFilterSchema>;
export type Explanation = Static<typeof ExplanationSchema>;

/** A POST although it changes nothing, so that the headers, which may hold cookies, are in no URL. */
export const explainUrl = {
  method: 'POST',
  path: '/api/trace',
  summary: 'What the proxy would do with a request from this client or another, and why',
  body: Type.Object({
    url: Type.String({ maxLength: 65_536, description: 'The scheme may be left out' }),
    method: Type.Optional(Type.String({ pattern: '^[A-Z-]{1,32}$' })),
    headers: Type.Optional(Type.Array(Type.String(), { maxItems: 200, description: 'Lines such as "Accept: */*"' })),
    tags: Type.Optional(Type.Array(Type.String({ maxLength: 8192 }), { maxItems: 50 })),
    device: Type.Optional(Type.String({ maxLength: 200, description: "A device's name, or any client's address" })),
  }),
  response: ExplanationSchema,
} as const satisfies Endpoint;
