import { type Static, Type } from '@sinclair/typebox';
import { type Endpoint, FILE_BODY_LIMIT } from './endpoint.ts';

const VersionSchema = Type.Object({
  id: Type.Integer(),
  path: Type.String(),
  time: Type.Integer({ description: 'When Privet saw it, in milliseconds since 1970' }),
  origin: Type.Union(
    [
      Type.Literal('first'),
      Type.Literal('saved'),
      Type.Literal('by-hand'),
      Type.Literal('while-stopped'),
      Type.Literal('rejected'),
    ],
    { description: 'How it came about' },
  ),
  note: Type.String({ description: 'What was saved, or the error for which it was rejected' }),
  added: Type.Integer({ description: 'Lines, against the version before; 0 for the first' }),
  removed: Type.Integer({ description: 'Lines' }),
  isCurrent: Type.Boolean({ description: 'It is the newest version of its file' }),
});

const DiffSchema = Type.Object({
  hunks: Type.Array(
    Type.Object({
      oldStart: Type.Integer(),
      newStart: Type.Integer(),
      lines: Type.Array(Type.String({ description: 'Starts with "+", "-" or a space' })),
    }),
  ),
  added: Type.Integer(),
  removed: Type.Integer(),
  omitted: Type.Integer({ description: 'Lines left out of a long diff' }),
});

const BackupSchema = Type.Object({
  format: Type.Literal('privet-backup'),
  version: Type.Integer(),
  files: Type.Array(
    Type.Object({
      name: Type.String({ description: "Relative to the configuration's folder" }),
      kind: Type.String(),
      base64: Type.String({ description: "The file's bytes" }),
    }),
    { maxItems: 1000 },
  ),
});

const ReplacedSchema = Type.Object({
  changed: Type.Array(Type.String()),
  skipped: Type.Array(Type.String(), { description: 'Files of a backup that the configuration does not name' }),
  undoIds: Type.Array(Type.Integer(), { description: 'Restoring these versions takes the change back' }),
});

export type Version = Static<typeof VersionSchema>;
export type Diff = Static<typeof DiffSchema>;
export type Backup = Static<typeof BackupSchema>;
export type Replaced = Static<typeof ReplacedSchema>;

export const getVersions = {
  method: 'GET',
  path: '/api/history',
  summary: 'The versions of the rule files, newest first',
  query: Type.Object({
    file: Type.Optional(Type.String({ description: "A file's name or path" })),
    limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 10_000, description: 'Default: 50' })),
  }),
  response: Type.Object({ versions: Type.Array(VersionSchema), hasMore: Type.Boolean() }),
} as const satisfies Endpoint;

export const getDiff = {
  method: 'GET',
  path: '/api/history/diff',
  summary: 'What a version changed, or what restoring it would change',
  query: Type.Object({ id: Type.Integer(), against: Type.Union([Type.Literal('previous'), Type.Literal('current')]) }),
  response: DiffSchema,
} as const satisfies Endpoint;

export const restoreVersions = {
  method: 'POST',
  path: '/api/history/restore',
  summary: 'Writes earlier versions back, all or none',
  body: Type.Object({ ids: Type.Array(Type.Integer(), { minItems: 1, maxItems: 1000 }) }),
  response: ReplacedSchema,
} as const satisfies Endpoint;

export const exportBackup = {
  method: 'GET',
  path: '/api/backup',
  summary: 'All rule files as one file',
  response: BackupSchema,
} as const satisfies Endpoint;

export const importBackup = {
  method: 'POST',
  path: '/api/backup',
  summary: 'Replaces the rule files with those of a backup, all or none',
  body: BackupSchema,
  bodyLimit: FILE_BODY_LIMIT,
  response: ReplacedSchema,
} as const satisfies Endpoint;
