import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './run.mjs';

/** npm writes this when it has installed. */
export const INSTALL_RECORD = 'node_modules/.package-lock.json';

const SOURCE_FOLDERS = ['apps', 'server', 'shared', 'web'];

function changedAt(path) {
  return statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

export function isInstallStale() {
  return changedAt(INSTALL_RECORD) < changedAt('package-lock.json');
}

export function isBuildStale() {
  const builtAt = changedAt('dist/.built');
  const filesIn = (folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name));
  return ['package-lock.json', ...SOURCE_FOLDERS.flatMap(filesIn)].some((path) => changedAt(path) > builtAt);
}
