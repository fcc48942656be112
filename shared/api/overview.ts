import { type Static, Type } from '@sinclair/typebox';
import { DiagnosticSchema } from './common.ts';
import type { Endpoint } from './endpoint.ts';

const FilteringSchema = Type.Object({
  isOn: Type.Boolean(),
  pauseSecondsLeft: Type.Optional(Type.Integer({ description: 'Until filtering switches itself on again' })),
});

const ReachSchema = Type.Object(
  {
    hosts: Type.Integer({ description: 'The hosts that traffic was passed on to' }),
    readHosts: Type.Integer({ description: 'Those of them that got no tunnel which Privet could not read' }),
    unreadExamples: Type.Array(Type.String(), { description: 'The latest few of the others' }),
    refusedHosts: Type.Integer({ description: "The hosts for which a client refused Privet's certificate" }),
    otherClients: Type.Integer({
      description: "The clients' addresses, without this one and those with their own inspection",
    }),
  },
  { description: 'Of the last hour, as far as the live log holds it' },
);

const RangeSchema = Type.Union([
  Type.Literal('hour'),
  Type.Literal('day'),
  Type.Literal('week'),
  Type.Literal('month'),
]);

const TallySchema = Type.Object({
  name: Type.String({ description: 'A host name or a pattern' }),
  place: Type.String({ description: "A rule's file or list; empty for a host" }),
  count: Type.Integer(),
});

const StatisticsSchema = Type.Object({
  step: Type.Integer({ description: 'The milliseconds that each point covers' }),
  points: Type.Array(Type.Object({ time: Type.Integer(), requests: Type.Integer(), blocked: Type.Integer() })),
  hosts: Type.Array(TallySchema),
  rules: Type.Array(TallySchema),
});

export type Filtering = Static<typeof FilteringSchema>;
export type Reach = Static<typeof ReachSchema>;
export type Overview = Static<typeof getOverview.response>;
export type Range = Static<typeof RangeSchema>;
export type Tally = Static<typeof TallySchema>;
export type Statistics = Static<typeof StatisticsSchema>;

export const getOverview = {
  method: 'GET',
  path: '/api/overview',
  summary: 'Whether filtering is on, what is wrong with the files, who uses the proxy and how much it sees',
  response: Type.Object({
    filtering: FilteringSchema,
    diagnostics: Type.Array(DiagnosticSchema, { description: 'Errors first; at most 200' }),
    usesProxy: Type.Boolean(),
    reach: ReachSchema,
  }),
} as const satisfies Endpoint;

export const setFiltering = {
  method: 'PUT',
  path: '/api/filtering',
  summary: 'Switches filtering on or off, or off for a while',
  body: Type.Object({
    isOn: Type.Boolean(),
    seconds: Type.Optional(Type.Integer({ minimum: 1, maximum: 86_400, description: 'Makes "off" a pause' })),
  }),
  response: FilteringSchema,
} as const satisfies Endpoint;

export const getStatistics = {
  method: 'GET',
  path: '/api/statistics',
  summary: 'Requests and blocks over time, the most blocked hosts and the rules that blocked most',
  query: Type.Object({ range: RangeSchema }),
  response: StatisticsSchema,
} as const satisfies Endpoint;
