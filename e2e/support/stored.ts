import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../../server/base/system-error.ts';
import type { Privet } from './privet.ts';

/** The bytes of all files in the state folder. */
export function onDisk(privet: Privet): string {
  try {
    return readdirSync(privet.stateFolder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'latin1'))
      .join('\n');
  } catch (error) {
    // SQLite's journal goes when the store closes, and what it held is then in the database.
    if (errorCode(error) === 'ENOENT' && existsSync(privet.stateFolder)) return onDisk(privet);
    throw error;
  }
}
