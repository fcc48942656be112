import { expect, test } from 'vitest';
import { nextCheckAt } from './schedule.ts';

const NOW = 1e12;

test.each([
  [{}, 0],
  [{ checkedAt: NOW }, 24 * 60],
  [{ checkedAt: NOW, expiresInHours: 0 }, 60],
  [{ checkedAt: NOW, expiresInHours: 9999 }, 14 * 24 * 60],
  [{ checkedAt: NOW + 1 }, 0],
  [{ failures: { count: 1, lastAt: NOW } }, 1],
  [{ checkedAt: 0, failures: { count: 4, lastAt: NOW } }, 8],
  [{ failures: { count: 5000, lastAt: NOW } }, 4 * 60],
])('after %j the next check is in %i minutes', (history, minutes) => {
  expect(nextCheckAt(history, NOW)).toBe(NOW + minutes * 60_000);
});
