import { causeOf } from '../base/system-error.ts';
import { SaveError } from '../config/live-config.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { readSourceFile, type SourceFile } from '../config/source-files.ts';

/** The files that the configuration names and user.list, each once, and never the configuration itself. */
export function ruleFilesOf({ files, configPath }: Snapshot): SourceFile[] {
  const named = files.filter(({ path }) => path !== configPath);
  return named.filter(({ path }, index) => named.findIndex((file) => file.path === path) === index);
}

/** With a user.list that is missing: a restore or an import can create it. */
export function replaceableFilesOf(snapshot: Snapshot): SourceFile[] {
  const files = ruleFilesOf(snapshot);
  const { userList } = snapshot;
  return userList && !files.includes(userList) ? [...files, userList] : files;
}

/** The file as it is now, which differs from the snapshot's after an edit by hand that is not loaded. */
export async function readFromDisk({ kind, path }: SourceFile): Promise<SourceFile> {
  try {
    return await readSourceFile(kind, path);
  } catch (error) {
    throw new SaveError('unwritable', `Cannot read ${path}: ${causeOf(error)}. Nothing was saved.`);
  }
}
