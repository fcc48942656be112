// Node takes about a millisecond to load each module, and the program and TypeBox have some 450 of them.
// Joined into a few files, they start a third sooner. Worker threads and the benchmark use the modules as they are.
import { copyFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'vite';
import { ROOT } from './run.mjs';

/** Code that looks for files beside itself goes on looking beside its own module. */
function keepModuleUrls(outDir) {
  return {
    name: 'keep-module-urls',
    transform(code, id) {
      const path = JSON.stringify(`./${relative(outDir, id).replaceAll('\\', '/')}`);
      return code.replaceAll('import.meta.url', `new URL(${path}, import.meta.url).href`);
    },
  };
}

/** Replaces the compiled `program.js` in `folder` with its bundle. */
export async function bundleProgram(folder) {
  const output = { entryFileNames: 'program.js', chunkFileNames: '[name].bundle.js' };
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [keepModuleUrls(folder)],
    ssr: { noExternal: ['@sinclair/typebox'] },
    build: { ssr: join(folder, 'program.js'), outDir: folder, emptyOutDir: false, rolldownOptions: { output } },
  });
  copyFileSync(join(ROOT, 'node_modules/@sinclair/typebox/license'), join(folder, 'typebox.license.txt'));
}
