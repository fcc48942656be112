import { type Static, Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';

const Source = Type.String({ maxLength: 2000, description: "The list's URL or path" });
const Time = Type.Number({ description: 'Milliseconds since 1970' });

const IsTrusted = Type.Boolean({
  description: 'Its trusted rules apply, which can change pages and responses at will',
});
const BlocksTunnels = Type.Boolean({
  description: 'Its third-party rules for whole hosts also block HTTPS that is not inspected',
});

const ListSchema = Type.Object({
  source: Source,
  name: Type.String(),
  isRemote: Type.Boolean(),
  isOn: Type.Boolean(),
  isTrusted: IsTrusted,
  blocksTunnels: BlocksTunnels,
  isUpdating: Type.Boolean(),
  /** Missing where none of its rules is in force. `skipped` counts all that are not applied. */
  rules: Type.Optional(Type.Object({ network: Type.Integer(), hiding: Type.Integer(), skipped: Type.Integer() })),
  /** When its server last gave or confirmed the copy. */
  checkedAt: Type.Optional(Time),
  nextCheckAt: Type.Optional(Time),
  /** Why it could not be read, or why the last download failed. */
  problem: Type.Optional(Type.String()),
});

const ListsSchema = Type.Object({
  lists: Type.Array(ListSchema),
  /** It is among `lists` too only where the main configuration names it. */
  userList: Type.Optional(ListSchema),
  hidingExceptions: Type.Array(Type.String()),
});

const SkippedLineSchema = Type.Object({
  file: Type.Optional(Type.String({ description: 'The included file that it stands in' })),
  line: Type.Integer(),
  text: Type.String(),
});

const SkippedGroupSchema = Type.Object({
  reason: Type.String(),
  count: Type.Integer(),
  lines: Type.Array(SkippedLineSchema, { description: 'The first hundred' }),
});

export type SkippedLine = Static<typeof SkippedLineSchema>;
export type SkippedGroup = Static<typeof SkippedGroupSchema>;
export type ListStatus = Static<typeof ListSchema>;
export type Lists = Static<typeof ListsSchema>;

export const getLists = {
  method: 'GET',
  path: '/api/lists',
  summary: 'The blocklists with their state, and the sites without element hiding',
  response: ListsSchema,
} as const satisfies Endpoint;

export const getSkippedLines = {
  method: 'GET',
  path: '/api/lists/skipped',
  summary: 'The lines of a list that are not applied, by reason',
  query: Type.Object({ source: Source }),
  response: Type.Object({ groups: Type.Array(SkippedGroupSchema) }),
} as const satisfies Endpoint;

export const addList = {
  method: 'POST',
  path: '/api/lists',
  summary: 'Subscribes to the list at an http or https URL, and downloads it',
  body: Type.Object({ source: Source }),
  response: ListsSchema,
} as const satisfies Endpoint;

export const removeList = {
  method: 'DELETE',
  path: '/api/lists',
  summary: 'Ends a subscription',
  query: Type.Object({ source: Source }),
  response: ListsSchema,
} as const satisfies Endpoint;

export const switchList = {
  method: 'PUT',
  path: '/api/lists/switch',
  summary: 'Switches a list on or off',
  body: Type.Object({ source: Source, isOn: Type.Boolean() }),
  response: ListsSchema,
} as const satisfies Endpoint;

export const markList = {
  method: 'PUT',
  path: '/api/lists/marks',
  summary: 'Sets whether a list is trusted, and whether it blocks tunnels',
  body: Type.Object({
    source: Source,
    isTrusted: Type.Optional(IsTrusted),
    blocksTunnels: Type.Optional(BlocksTunnels),
  }),
  response: ListsSchema,
} as const satisfies Endpoint;

export const updateLists = {
  method: 'POST',
  path: '/api/lists/update',
  summary: 'Asks now for a newer copy of one list, or of all that are on',
  body: Type.Object({ source: Type.Optional(Source) }),
  response: ListsSchema,
} as const satisfies Endpoint;

export const switchHiding = {
  method: 'PUT',
  path: '/api/lists/element-hiding',
  summary: 'Switches element hiding off for a site and its subdomains, or on again',
  body: Type.Object({ site: Type.String({ maxLength: 2000 }), isOn: Type.Boolean() }),
  response: ListsSchema,
} as const satisfies Endpoint;
