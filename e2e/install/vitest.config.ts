import { defineConfig } from 'vitest/config';

// Installing takes too long for `npm test`, whose pattern therefore leaves this file's test out.
export default defineConfig({
  test: {
    include: ['e2e/install/*.slow.ts'],
    setupFiles: 'e2e/support/each-file.ts',
    testTimeout: 600_000,
    hookTimeout: 120_000,
  },
});
