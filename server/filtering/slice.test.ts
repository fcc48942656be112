import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withinFairSlice } from './slice.ts';

test.runIf(existsSync('/proc/thread-self/schedstat'))('work that was kept off the processor runs again', () => {
  let attempts = 0;
  const answer = withinFairSlice(400, () => {
    if (++attempts === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10_000);
    return 'done';
  });
  expect([answer, attempts]).toEqual(['done', 2]);
});

test('work that never ends is given up', () => {
  expect(withinFairSlice(20, () => /b(a+)+$/.test(`b${'a'.repeat(60)}!`))).toBeUndefined();
});
