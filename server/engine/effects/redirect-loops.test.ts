import { expect, test } from 'vitest';
import { RedirectLoops } from './redirect-loops.ts';

test('a redirect by the site counts for that visit, and for a short while', () => {
  const loops = new RedirectLoops();
  loops.noteBounce('a', 0);
  const answers = [loops.hasBounced('a', 5000), loops.hasBounced('b', 5000), loops.hasBounced('a', 60_000)];
  expect(answers).toEqual([true, false, false]);
});

test('a URL that comes five times in a rush is in a loop, and one that a person opens again is not', () => {
  const loops = new RedirectLoops();
  const every = (pause: number) => [0, 1, 2, 3, 4].map((turn) => loops.keepsComing(String(pause), turn * pause));
  expect(every(20)).toEqual([false, false, false, false, true]);
  expect(every(2000)).not.toContain(true);
});
