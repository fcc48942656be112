import { defineConfig } from 'vitest/config';

// Time-outs only catch a hang; they are generous so that a busy machine fails no test.
const patience = { testTimeout: 60_000, hookTimeout: 60_000, expect: { poll: { timeout: 20_000 } } };

export default defineConfig({
  test: {
    maxWorkers: 3,
    projects: [
      {
        test: { ...patience, name: 'unit', isolate: false, include: ['{apps,config,server,shared,web}/**/*.test.ts'] },
      },
      { test: { ...patience, name: 'e2e', include: ['e2e/**/*.test.ts'] } },
    ],
  },
});
