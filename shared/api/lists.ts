import { type Static, Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';

const Source = Type.String({ maxLength: 2000, description: "The list's URL or path" });
const Time = Type.Number({ description: 'Milliseconds since 1970' });

const ListSchema = Type.Object({
  source: Source,
  name: Type.String(),
  isRemote: Type.Boolean(),
  isOn: Type.Boolean(),
  isUpdating: Type.Boolean(),
  /** Missing where none of its rules is in force. `skipped` counts those that a proxy cannot apply. */
  rules: Type.Optional(Type.Object({ network: Type.Integer(), hiding: Type.Integer(), skipped: Type.Integer() })),
  /** When its server last gave or confirmed the copy. */
  checkedAt: Type.Optional(Time),
  nextCheckAt: Type.Optional(Time),
  /** Why it could not be read, or why the last download failed. */
  problem: Type.Optional(Type.String()),
});

const ListsSchema = Type.Object({
  lists: Type.Array(ListSchema),
  hidingExceptions: Type.Array(Type.String()),
});

export type ListStatus = Static<typeof ListSchema>;
export type Lists = Static<typeof ListsSchema>;

export const getLists = {
  method: 'GET',
  path: '/api/lists',
  summary: 'The blocklists with their state, and the sites without element hiding',
  response: ListsSchema,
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
