// Compiles the server and the app into dist/.
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleProgram } from './bundle.mjs';
import { buildPageModules } from './page-modules.mjs';
import { ROOT, runOrExit } from './run.mjs';

const dist = join(ROOT, 'dist');
rmSync(dist, { recursive: true, force: true });
runOrExit('node node_modules/typescript/bin/tsc -p tsconfig.json');
await bundleProgram(join(dist, 'apps/cli'));
runOrExit('node node_modules/vite/bin/vite.js build web --logLevel warn');
await buildPageModules(join(dist, 'server/filtering/page/modules.json'));
chmodSync(join(dist, 'apps/cli/main.js'), 0o755);
// Tells setup.mjs that the build finished, and when.
writeFileSync(join(dist, '.built'), '');
