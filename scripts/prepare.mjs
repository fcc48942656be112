// npm runs this after it has installed in a checkout, before it packs, and when it installs from a git URL.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runOrExit } from './run.mjs';
import { INSTALL_RECORD, isBuildStale } from './staleness.mjs';

if (isBuildStale()) {
  // The compiler is missing for `npm pack` in a fresh clone, and for `npm install --global` from a git URL.
  if (!existsSync(join(ROOT, 'node_modules/typescript'))) {
    // Without scripts, so that this one does not run again.
    runOrExit('npm ci --include=dev --ignore-scripts --global=false --location=project --dry-run=false 1>&2');
    // SQLite was not compiled, so setup.mjs must not take this install for complete.
    rmSync(join(ROOT, INSTALL_RECORD), { force: true });
  }
  runOrExit('node scripts/build.mjs 1>&2');
}
