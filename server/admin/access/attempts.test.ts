import { expect, test } from 'vitest';
import { Attempts } from './attempts.ts';

test('five failures make a client wait until the first is five minutes old', () => {
  const attempts = new Attempts();
  for (let second = 0; second < 5; second++) {
    expect(attempts.secondsToWait('a', second * 1000)).toBe(0);
    attempts.noteFailure('a', second * 1000);
  }
  expect(attempts.secondsToWait('a', 10_000)).toBe(290);
  expect(attempts.secondsToWait('b', 10_000)).toBe(0);
  expect(attempts.secondsToWait('a', 300_000)).toBe(0);
});

test('changing address does not give unlimited tries', () => {
  const attempts = new Attempts();
  for (let client = 0; client < 50; client++) attempts.noteFailure(String(client), 0);
  expect(attempts.secondsToWait('new', 1000)).toBe(299);
});
