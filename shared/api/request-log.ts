import { type Static, Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';
import { PageRulesSchema } from './page-rules.ts';

const VerdictSchema = Type.Union([
  Type.Literal('allowed'),
  Type.Literal('blocked'),
  Type.Literal('redirected'),
  Type.Literal('failed'),
]);

const HeaderChangeSchema = Type.Object({
  side: Type.Union([Type.Literal('request'), Type.Literal('response')]),
  name: Type.String(),
  before: Type.Optional(Type.String({ description: 'Missing for a header that was added' })),
  after: Type.Optional(Type.String({ description: 'Missing for a header that was removed' })),
});

const InspectionTroubleSchema = Type.Union([Type.Literal('client-certificate'), Type.Literal('bot-check')], {
  description: 'Why inspection is the likely cause of a refusal by the site',
});

const DeviceName = Type.String({ description: 'The name that the client has in user.devices now' });

const RowSchema = Type.Object({
  id: Type.Integer({ description: 'Larger for later requests' }),
  time: Type.Integer({ description: 'Milliseconds since 1970' }),
  client: Type.String(),
  device: Type.Optional(DeviceName),
  method: Type.String(),
  clientProtocol: Type.Optional(Type.String({ description: 'HTTP/1.0, HTTP/1.1 or HTTP/2; missing in older rows' })),
  siteProtocol: Type.Optional(Type.String({ description: 'The same for the site; missing where none answered' })),
  url: Type.String(),
  host: Type.String(),
  verdict: VerdictSchema,
  reason: Type.Optional(Type.String()),
  rule: Type.Optional(
    Type.Object({
      file: Type.String(),
      line: Type.Integer(),
      text: Type.String(),
      source: Type.Optional(Type.Union([Type.Literal('list'), Type.Literal('temporary')])),
    }),
  ),
  refusedCertificate: Type.Optional(Type.Boolean({ description: "The client refused Privet's certificate" })),
  inspectionTrouble: Type.Optional(InspectionTroubleSchema),
  refusedPort: Type.Optional(Type.Integer({ description: 'The port of a tunnel that limit-connect refused' })),
  status: Type.Optional(Type.Integer()),
  bytes: Type.Integer(),
  milliseconds: Type.Optional(Type.Integer({ description: 'Missing while a tunnel is open' })),
  filters: Type.Array(Type.Object({ name: Type.String(), hits: Type.Integer() })),
  pageRules: Type.Optional(PageRulesSchema),
  headerChanges: Type.Optional(Type.Array(HeaderChangeSchema, { description: 'Missing for a row read from disk' })),
});

const VisitSchema = Type.Object({
  id: Type.Integer({ description: "That of the page's own request" }),
  time: Type.Integer(),
  client: Type.String(),
  device: Type.Optional(DeviceName),
  url: Type.String(),
  host: Type.String(),
  requests: Type.Integer(),
  hosts: Type.Integer(),
  counts: Type.Object({
    blocked: Type.Integer(),
    redirected: Type.Integer(),
    failed: Type.Integer(),
    filtered: Type.Integer(),
    withPageRules: Type.Integer(),
    changed: Type.Integer({ description: 'Requests of which a header was changed, in either direction' }),
  }),
});

const FILTER_FIELDS = {
  verdict: Type.Optional(VerdictSchema),
  host: Type.Optional(Type.String({ description: 'A part of the host name' })),
  client: Type.Optional(Type.String({ description: "The client's address" })),
  rule: Type.Optional(Type.String({ description: 'The pattern of the rule that decided' })),
};

const StorageSchema = Type.Object({
  mode: Type.Union([Type.Literal('none'), Type.Literal('blocked'), Type.Literal('all')]),
  retentionDays: Type.Integer(),
  problem: Type.Optional(Type.String({ description: 'Why nothing can be stored just now' })),
  setAside: Type.Array(Type.String(), { description: 'Damaged databases that were moved out of the way' }),
});

export type LogRow = Static<typeof RowSchema>;
export type Visit = Static<typeof VisitSchema>;
export type InspectionTrouble = Static<typeof InspectionTroubleSchema>;
export type HeaderChange = Static<typeof HeaderChangeSchema>;
export type LogFilter = Omit<Static<typeof getLog.query>, 'before' | 'limit'>;
export type Storage = Static<typeof StorageSchema>;

export const getLog = {
  method: 'GET',
  path: '/api/log',
  summary: 'Requests, newest first: those in memory, then older ones from disk',
  query: Type.Object({
    ...FILTER_FIELDS,
    before: Type.Optional(Type.Integer({ description: 'Only requests with a smaller id' })),
    limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 1000, description: 'Default: 50' })),
  }),
  response: Type.Object({
    rows: Type.Array(RowSchema),
    hasMore: Type.Boolean(),
    clients: Type.Array(Type.String(), { description: 'The clients seen lately' }),
    deviceNames: Type.Record(Type.String(), DeviceName, { description: 'By address, for those that have one' }),
  }),
} as const satisfies Endpoint;

export const getVisits = {
  method: 'GET',
  path: '/api/log/visits',
  summary:
    'The latest pages among the requests in memory, newest first. A filter keeps those with a request that it matches',
  query: Type.Object(FILTER_FIELDS),
  response: Type.Object({ visits: Type.Array(VisitSchema) }),
} as const satisfies Endpoint;

export const getVisit = {
  method: 'GET',
  path: '/api/log/visit',
  summary: "A page's requests that Privet did something to, or that failed, oldest first",
  query: Type.Object({ id: Type.Integer() }),
  response: Type.Object({ rows: Type.Array(RowSchema) }),
} as const satisfies Endpoint;

export const exportLog = {
  method: 'GET',
  path: '/api/log/export',
  summary: 'All matching requests as a CSV or JSON file',
  query: Type.Object({ ...FILTER_FIELDS, format: Type.Union([Type.Literal('csv'), Type.Literal('json')]) }),
  response: Type.Array(RowSchema),
  produces: 'application/json',
} as const satisfies Endpoint;

export const eraseLog = {
  method: 'DELETE',
  path: '/api/log',
  summary: 'Erases all requests and counts, in memory and on disk',
  response: StorageSchema,
} as const satisfies Endpoint;

export const getStorage = {
  method: 'GET',
  path: '/api/storage',
  summary: 'What is stored on disk, for how long, and whether that works',
  response: StorageSchema,
} as const satisfies Endpoint;
