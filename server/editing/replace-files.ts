// Restoring versions and importing a backup: both replace whole rule files, all or none.

import { rm, writeFile } from 'node:fs/promises';
import { relative, sep } from 'node:path';
import type { Backup, Replaced } from '../../shared/api/history.ts';
import { fileName } from '../../shared/text/file-name.ts';
import { causeOf } from '../base/system-error.ts';
import { decodeFile, encodeFile } from '../config/encoding.ts';
import type { LiveConfig } from '../config/live-config.ts';
import { SaveError } from '../config/live-config.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { fingerprint, type SourceFile } from '../config/source-files.ts';
import type { FileEdit } from '../config/unsafe-edits.ts';
import type { History } from './history.ts';
import { readFromDisk, replaceableFilesOf, ruleFilesOf } from './rule-files.ts';

const BACKUP_VERSION = 1;

export interface VersionedFiles {
  readonly config: LiveConfig;
  readonly history: History;
}

/** New texts for files of the snapshot. */
type Replacements = ReadonlyMap<SourceFile, string>;

/** A file that was deleted comes back as it was last loaded, so that it can be replaced like any other. */
async function putBackIfDeleted(file: SourceFile): Promise<boolean> {
  if ((await fingerprint(file.path)) !== 'missing') return false;
  return writeFile(file.path, encodeFile(file), { flag: 'wx' }).then(
    () => true,
    () => false,
  );
}

/** Gives the versions that take the edits back; none while the database is out of use. Throws SaveError. */
export async function saveUndoably(
  { config, history }: VersionedFiles,
  edits: readonly FileEdit[],
  reason: string,
): Promise<number[]> {
  const undoIds: (number | undefined)[] = [];
  for (const { base } of edits) undoIds.push(await history.keep(base));
  if (edits.length > 0) await config.save(edits, reason);
  return undoIds.every((id) => id !== undefined) ? undoIds : [];
}

async function replaceFiles(
  versioned: VersionedFiles,
  replacements: Replacements,
  reason: string,
): Promise<Omit<Replaced, 'skipped'>> {
  const edits: FileEdit[] = [];
  const recreated: string[] = [];
  try {
    for (const [file, text] of replacements) {
      const wasDeleted = await putBackIfDeleted(file);
      if (wasDeleted) recreated.push(file.path);
      const base = await readFromDisk(file);
      if (base.text !== text || wasDeleted) edits.push({ base, text });
    }
    return { changed: edits.map(({ base }) => base.name), undoIds: await saveUndoably(versioned, edits, reason) };
  } catch (error) {
    for (const path of recreated) await rm(path, { force: true });
    throw error;
  }
}

/** Undefined where one is no version of a file that the configuration names. Throws SaveError. */
export async function restore(versioned: VersionedFiles, ids: readonly number[]): Promise<Replaced | undefined> {
  const files = replaceableFilesOf(versioned.config.snapshot);
  const replacements = new Map<SourceFile, string>();
  for (const id of ids) {
    const version = await versioned.history.read(id);
    const file = files.find(({ path }) => path === version?.path);
    if (!version || !file) return undefined;
    replacements.set(file, version.text);
  }
  const reason = `Restored ${ids.length === 1 ? 'version' : 'versions'} ${ids.join(', ')}`;
  return { ...(await replaceFiles(versioned, replacements, reason)), skipped: [] };
}

function backupNameOf({ confdir }: Snapshot, { path }: SourceFile): string {
  return relative(confdir, path).replaceAll(sep, '/');
}

/** The rules in force: after an edit by hand that was rejected, the last good ones, which can be imported again. */
export function makeBackup(snapshot: Snapshot): Backup {
  const files = ruleFilesOf(snapshot).map((file) => ({
    name: backupNameOf(snapshot, file),
    kind: file.kind,
    base64: encodeFile(file).toString('base64'),
  }));
  return { format: 'privet-backup', version: BACKUP_VERSION, files };
}

function textOf({ name, base64 }: Backup['files'][number]): string {
  try {
    const bytes = Buffer.from(base64, 'base64');
    // Node skips what is not base64, which would turn a damaged backup into a shorter file.
    if (bytes.toString('base64') !== base64) throw new Error('it is not base64');
    return decodeFile(bytes).text;
  } catch (error) {
    throw new SaveError('invalid', `Nothing was saved. The backup of ${name} is damaged: ${causeOf(error)}.`);
  }
}

/** Names in a backup only choose among the configured files; they never become paths. Throws SaveError. */
export async function applyBackup(versioned: VersionedFiles, backup: Backup): Promise<Replaced> {
  if (backup.version !== BACKUP_VERSION) {
    throw new SaveError('invalid', `The backup has format ${backup.version}, which this Privet cannot read.`);
  }
  const { snapshot } = versioned.config;
  const files = replaceableFilesOf(snapshot);
  const unused = new Set(backup.files);
  const replacements = new Map<SourceFile, string>();
  const pair = (isSame: (file: SourceFile, name: string) => boolean): void => {
    for (const file of files.filter((each) => !replacements.has(each))) {
      const entry = [...unused].find(({ name, kind }) => kind === file.kind && isSame(file, name));
      if (entry && unused.delete(entry)) replacements.set(file, textOf(entry));
    }
  };
  pair((file, name) => name === backupNameOf(snapshot, file));
  // On another machine the files may be in other folders.
  pair((file, name) => fileName(name) === file.name);
  if (replacements.size === 0) {
    throw new SaveError('invalid', 'The configuration names none of the files in the backup.');
  }
  const skipped = [...unused].map(({ name }) => name);
  return { ...(await replaceFiles(versioned, replacements, 'Imported a backup')), skipped };
}
