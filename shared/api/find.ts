import { type Static, Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';

const SuspectSchema = Type.Object({
  what: Type.String({ description: 'What it does, and where, as a sentence' }),
  text: Type.String({ description: 'The rule or action as written' }),
  file: Type.String({ description: "The file's path or the list's name" }),
  line: Type.Integer({ description: '0 where it is no single line' }),
  source: Type.Optional(Type.Union([Type.Literal('list'), Type.Literal('temporary')])),
});

const CulpritSchema = Type.Composite([
  SuspectSchema,
  Type.Object({ exception: Type.Object({ file: Type.String(), text: Type.String() }) }),
]);

const StageSchema = Type.Union([
  Type.Literal('no-rules', { description: 'All rules are off' }),
  Type.Literal('no-inspection', { description: 'Inspection is off too' }),
  Type.Literal('narrowing', { description: 'Some suspects are off' }),
  Type.Literal('confirming', { description: 'Only the culprits found so far are off, which may be none' }),
  Type.Literal('found'),
  Type.Literal('broken-anyway', { description: 'The page is broken without Privet too' }),
  Type.Literal('works', { description: 'The page works with everything on' }),
  Type.Literal('unclear', { description: 'The answers contradict each other, or blame too many' }),
]);

const SearchSchema = Type.Object({
  id: Type.String(),
  url: Type.String(),
  client: Type.String(),
  stage: StageSchema,
  answers: Type.Integer({ description: 'How many have been given. It is also the number of this round' }),
  answersLeft: Type.Optional(Type.Integer({ description: 'An estimate, once the suspects are known' })),
  isReloaded: Type.Boolean({ description: 'The client has asked the site for something in this round' }),
  mayUseCache: Type.Boolean({ description: 'No hard reload was seen, although this round needs one' }),
  suspects: Type.Integer(),
  off: Type.Array(SuspectSchema, { description: 'The suspects that are off in this round' }),
  culprits: Type.Array(CulpritSchema),
});

export type SuspectNote = Static<typeof SuspectSchema>;
export type Culprit = Static<typeof CulpritSchema>;
export type Stage = Static<typeof StageSchema>;
export type SearchState = Static<typeof SearchSchema>;

const ID = Type.Object({ id: Type.String() });
const MESSAGE = Type.Object({ message: Type.String() });

export const getSearches = {
  method: 'GET',
  path: '/api/find',
  summary: 'The searches for what broke a page that are under way',
  response: Type.Object({ searches: Type.Array(SearchSchema) }),
} as const satisfies Endpoint;

export const startSearch = {
  method: 'POST',
  path: '/api/find',
  summary: "Starts a search for one page and one client, in place of that client's last",
  body: Type.Object({
    url: Type.String({ maxLength: 8192 }),
    client: Type.Optional(Type.String({ maxLength: 64, description: "Its address; the caller's if left out" })),
  }),
  response: SearchSchema,
} as const satisfies Endpoint;

export const answerSearch = {
  method: 'POST',
  path: '/api/find/answer',
  summary: 'Says how the page fared in this round, or takes back the last answer',
  body: Type.Object({
    id: Type.String(),
    round: Type.Integer({ description: "The search's `answers`, so that a repeated answer does not count twice" }),
    answer: Type.Union([Type.Literal('works'), Type.Literal('broken'), Type.Literal('back')]),
  }),
  response: SearchSchema,
} as const satisfies Endpoint;

export const endSearch = {
  method: 'DELETE',
  path: '/api/find',
  summary: 'Ends a search, and turns everything back on',
  query: ID,
  response: MESSAGE,
} as const satisfies Endpoint;

export const addExceptions = {
  method: 'POST',
  path: '/api/find/exceptions',
  summary: 'Writes the exceptions for the culprits of a search, and ends it',
  body: ID,
  response: MESSAGE,
} as const satisfies Endpoint;

export const undoExceptions = {
  method: 'DELETE',
  path: '/api/find/exceptions',
  summary: 'Takes back the exceptions that a recent search wrote',
  query: ID,
  response: MESSAGE,
} as const satisfies Endpoint;
