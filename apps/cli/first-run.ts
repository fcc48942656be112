import { existsSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../server/base/atomic-write.ts';
import { causeOf } from '../../server/base/system-error.ts';
import { SHIPPED_CONFIG_FOLDER } from './package-info.ts';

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
      if (!existsSync(destination))
        await writeAtomically(destination, await readFile(join(SHIPPED_CONFIG_FOLDER, name)));
    }
  } catch (error) {
    throw new Error(`cannot create the configuration in ${folder}: ${causeOf(error)}`);
  }
  return path;
}
