import { join } from 'node:path';
import { build } from 'vite';
import { scratchFolder } from '../../support/privet.ts';

/** Builds a file of `bundled/` with its libraries, as a site does for production, and gives the result's path. */
export async function bundle(name: string, runsIn: 'browser' | 'node', alias: Record<string, string> = {}) {
  const outDir = scratchFolder();
  const entry = join(import.meta.dirname, '../bundled', name);
  await build({
    configFile: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"production"' },
    resolve: { alias },
    ssr: { noExternal: true },
    build: {
      outDir,
      ssr: runsIn === 'node',
      lib: { entry, name: 'site', formats: [runsIn === 'node' ? 'cjs' : 'iife'] },
      rolldownOptions: { output: { entryFileNames: 'bundle.cjs' } },
    },
  });
  return join(outDir, 'bundle.cjs');
}
