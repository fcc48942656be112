import { defineConfig } from 'vitest/config';

// Time-outs only catch a hang; they are generous so that a busy machine fails no test.
const patience = { testTimeout: 60_000, hookTimeout: 60_000, expect: { poll: { timeout: 20_000 } } };
// A process runs many files, since loading Vitest and Playwright anew for each takes two seconds.
const common = { ...patience, isolate: false };

export default defineConfig({
  test: {
    maxWorkers: 3,
    projects: [
      { test: { ...common, name: 'unit', include: ['{apps,config,server,shared,web}/**/*.test.ts'] } },
      { test: { ...common, name: 'e2e', include: ['e2e/**/*.test.ts'], setupFiles: 'e2e/support/each-file.ts' } },
    ],
  },
});
