import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command line in the project's folder, and tells whether it succeeded. */
export function succeeds(commandLine) {
  return spawnSync(commandLine, { cwd: ROOT, stdio: 'inherit', shell: true }).status === 0;
}

export function runOrExit(commandLine) {
  if (!succeeds(commandLine)) process.exit(1);
}
