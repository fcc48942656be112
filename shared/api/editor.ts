import { type Static, Type } from '@sinclair/typebox';
import { DiagnosticSchema } from './common.ts';
import { type Endpoint, FILE_BODY_LIMIT } from './endpoint.ts';

export const MAX_PAGE_LINES = 20_000;

const FileName = Type.String({ description: 'Its name with or without ".action", its index, or its path' });
const Bytes = Type.String({ description: 'Bytes, each as the character of the same number' });
const Version = Type.String({ description: "Changes with the file's content" });

const RuleFileSchema = Type.Object({
  kind: Type.Union([Type.Literal('actions'), Type.Literal('filter'), Type.Literal('list'), Type.Literal('devices')]),
  name: Type.String(),
  path: Type.String(),
  /** Missing where the file cannot be read. */
  version: Type.Optional(Version),
});

export type RuleFile = Static<typeof RuleFileSchema>;

/** The file that `?f=` stands for. Actions files come first, so their indexes are those that Privoxy gives them. */
export function findRuleFile<File extends Pick<RuleFile, 'name' | 'path'>>(
  files: readonly File[],
  wanted: string,
): File | undefined {
  const named = files.find(({ name, path }) => wanted === name || wanted === path);
  const indexed = /^\d+$/.test(wanted) ? files[Number(wanted)] : undefined;
  return named ?? indexed ?? files.find(({ name }) => name === `${wanted}.action`);
}

export const getRuleFiles = {
  method: 'GET',
  path: '/api/editor/files',
  summary:
    'The actions and filter files that the configuration names, user.list, their findings, and the loaded filters',
  response: Type.Object({
    files: Type.Array(RuleFileSchema),
    uncreated: Type.Array(RuleFileSchema, { description: 'user.list while it is missing; saving creates it' }),
    diagnostics: Type.Array(DiagnosticSchema),
    filters: Type.Array(Type.Object({ kind: Type.String(), name: Type.String(), description: Type.String() })),
  }),
} as const satisfies Endpoint;

export const getFilePage = {
  method: 'GET',
  path: '/api/editor/file',
  summary: 'A page of the lines of a file, as it is on disk',
  query: Type.Object({
    f: FileName,
    from: Type.Optional(Type.Integer({ minimum: 1 })),
    count: Type.Optional(Type.Integer({ minimum: 1, maximum: MAX_PAGE_LINES })),
  }),
  response: Type.Object({ version: Version, totalLines: Type.Integer(), text: Bytes }),
} as const satisfies Endpoint;

const DraftsSchema = Type.Object({
  drafts: Type.Array(Type.Object({ f: FileName, version: Version, text: Bytes }), { minItems: 1, maxItems: 100 }),
});

export type DraftsBody = Static<typeof DraftsSchema>;

export const saveDrafts = {
  method: 'PUT',
  path: '/api/editor/files',
  summary: 'Checks new texts and saves all or none. A file that is no longer at its version gives 409',
  body: DraftsSchema,
  bodyLimit: FILE_BODY_LIMIT,
  response: Type.Object({ versions: Type.Array(Version) }),
} as const satisfies Endpoint;

export const checkDrafts = {
  method: 'POST',
  path: '/api/editor/check',
  summary: 'The errors and warnings that saving these texts would give',
  body: DraftsSchema,
  bodyLimit: FILE_BODY_LIMIT,
  response: Type.Object({ diagnostics: Type.Array(DiagnosticSchema) }),
} as const satisfies Endpoint;

const OutcomeSchema = Type.Object({
  /** How many different addresses; `examples` has the most recent. */
  total: Type.Integer(),
  examples: Type.Array(Type.Object({ url: Type.String(), detail: Type.String() })),
});

export type ReplayOutcome = Static<typeof OutcomeSchema>;

export const replayDrafts = {
  method: 'POST',
  path: '/api/editor/replay',
  summary: 'What these texts would change for the recent requests. Nothing is sent or saved',
  body: DraftsSchema,
  bodyLimit: FILE_BODY_LIMIT,
  response: Type.Object({
    replayed: Type.Integer(),
    blocked: OutcomeSchema,
    unblocked: OutcomeSchema,
    changed: OutcomeSchema,
  }),
} as const satisfies Endpoint;

export const searchFiles = {
  method: 'GET',
  path: '/api/editor/search',
  summary: 'The lines of all the files of the editor that hold a text',
  query: Type.Object({ q: Type.String({ minLength: 1, maxLength: 500 }) }),
  response: Type.Array(
    Type.Object({
      path: Type.String(),
      total: Type.Integer(),
      hits: Type.Array(Type.Object({ line: Type.Integer(), excerpt: Type.String() })),
    }),
  ),
} as const satisfies Endpoint;

export const tryPattern = {
  method: 'POST',
  path: '/api/editor/try-pattern',
  summary: 'Whether a pattern matches a URL, or a tag pattern a tag',
  body: Type.Object({ pattern: Type.String({ maxLength: 10_000 }), subject: Type.String({ maxLength: 10_000 }) }),
  response: Type.Object({
    result: Type.Union([Type.Literal('match'), Type.Literal('no match'), Type.Literal('too slow')]),
    /** The pattern has a path, which the proxy cannot see on this HTTPS host. */
    isPathHidden: Type.Boolean(),
  }),
} as const satisfies Endpoint;

export const tryFilter = {
  method: 'POST',
  path: '/api/editor/try-filter',
  summary: 'Runs the jobs of a filter on a sample text',
  body: Type.Object({
    kind: Type.String({ description: 'The action that uses the filter, such as "server-header-filter"' }),
    jobs: Type.String({ maxLength: 100_000 }),
    sample: Type.String({ maxLength: 500_000 }),
    url: Type.String({ maxLength: 10_000 }),
  }),
  response: Type.Object({ text: Type.String(), hits: Type.Integer(), problems: Type.Array(Type.String()) }),
} as const satisfies Endpoint;
