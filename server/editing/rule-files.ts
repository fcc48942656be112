import { findUserFile } from '../../shared/rules/user-file.ts';
import { causeOf } from '../base/system-error.ts';
import { SaveError } from '../config/live-config.ts';
import { filesOfKind, type Snapshot } from '../config/snapshot.ts';
import { readSourceFile, type SourceFile } from '../config/source-files.ts';

/** The files that the configuration names, user.list and user.devices, each once, and never the configuration itself. */
export function ruleFilesOf({ files, configPath }: Snapshot): SourceFile[] {
  const named = files.filter(({ path }) => path !== configPath);
  return named.filter(({ path }, index) => named.findIndex((file) => file.path === path) === index);
}

/** user.list and user.devices, where they are missing. */
export function uncreatedFilesOf({ files, userList, devicesFile }: Snapshot): SourceFile[] {
  return [userList, devicesFile].filter((file) => file !== undefined).filter((file) => !files.includes(file));
}

/** A restore or an import can create those that are missing. */
export function replaceableFilesOf(snapshot: Snapshot): SourceFile[] {
  return [...ruleFilesOf(snapshot), ...uncreatedFilesOf(snapshot)];
}

/** The file as it is now, which differs from the snapshot's after an edit by hand that is not loaded. */
export async function readFromDisk({ kind, path }: SourceFile): Promise<SourceFile> {
  try {
    return await readSourceFile(kind, path);
  } catch (error) {
    throw new SaveError('unwritable', `Cannot read ${path}: ${causeOf(error)}. Nothing was saved.`);
  }
}

/** Where to append a section that overrules one in the file at this path: the user's file, unless that comes earlier. */
export function fileToOverrule(snapshot: Snapshot, overruled: string | undefined): SourceFile | undefined {
  const files = filesOfKind(snapshot, 'actions');
  const user = findUserFile(files);
  return files.findLast((file) => file === user || file.path === overruled);
}
