// Which main configuration a command uses where none is named.

import { existsSync, realpathSync, statSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../server/base/atomic-write.ts';
import { causeOf } from '../../server/base/system-error.ts';
import { SHIPPED_CONFIG_FOLDER } from '../../server/config/shipped.ts';
import { findFolders } from './folders.ts';

/** `config` comes last: its presence marks the folder as complete. */
const SHIPPED_FILES = [
  'standard.action',
  'default.action',
  'user.action',
  'no-inspection.action',
  'default.filter',
  'user.filter',
  'user.list',
  'config',
];

/** Fills the user's folder from the shipped one, unless it has a configuration. It never overwrites a file. */
export async function ensureUserConfig(folder: string): Promise<string> {
  const path = join(folder, 'config');
  if (existsSync(path)) return path;
  try {
    await mkdir(folder, { recursive: true });
    for (const name of SHIPPED_FILES) {
      const destination = join(folder, name);
      if (!existsSync(destination)) {
        await writeAtomically(destination, await readFile(join(SHIPPED_CONFIG_FOLDER, name)));
      }
    }
  } catch (error) {
    throw new Error(`cannot create the configuration in ${folder}: ${causeOf(error)}`);
  }
  return path;
}

function isAnotherFile(path: string, used: string): boolean {
  try {
    return statSync(path).isFile() && realpathSync(path) !== realpathSync(used);
  } catch {
    return false;
  }
}

/** Privoxy would read `./config`, and its owner may count on the routes in it. `argument` is how to name it. */
export function warnOfUnreadConfig(used: string, argument: string): void {
  if (!isAnotherFile('config', used)) return;
  console.error(`privet: did not read ./config, but ${used}; to use it, add the argument "${argument}"`);
}

/** For commands that write nothing: before the first run, the shipped files stand in for the user's. */
export function configToRead(): string {
  const own = join(findFolders().config, 'config');
  const path = existsSync(own) ? own : join(SHIPPED_CONFIG_FOLDER, 'config');
  warnOfUnreadConfig(path, '--config ./config');
  return path;
}
