// Runs before each test file. The other modules here load once for many files, so they keep nothing past cleaning up.
import { afterAll, vi } from 'vitest';
import { cleanUp } from './cleanup.ts';

afterAll(async () => {
  vi.unstubAllEnvs();
  await cleanUp();
});
