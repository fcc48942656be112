// npm runs this after it has installed in a checkout, before it packs, and when it installs from a git URL.
import { existsSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runOrExit } from './run.mjs';
import { INSTALL_RECORD, isBuildStale } from './staleness.mjs';

/** A global install from a git URL links to npm's temporary clone, and then fails for no reason that it can tell. */
function isLinkedToTemporaryClone() {
  const modules = process.platform === 'win32' ? 'node_modules' : 'lib/node_modules';
  const installed = join(process.env.npm_config_global_prefix ?? '', modules, 'privet-proxy');
  return ROOT.includes('git-clone') && existsSync(installed) && realpathSync(installed) === realpathSync(ROOT);
}

if (isLinkedToTemporaryClone()) {
  console.error('To install Privet globally from a git URL, run the same command with --install-links.');
  process.exit(1);
}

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
