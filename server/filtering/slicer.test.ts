import { expect, test } from 'vitest';
import { Slicer } from './slicer.ts';

const runAway = () => /b(a+)+$/.test(`b${'a'.repeat(60)}!`);
const quick = (result: number) => ({ kind: 'quick', work: () => result });

test('each piece gets its own result, around those that throw or never end', () => {
  const slicer = new Slicer({ usual: 400, suspect: 20 });
  const endless = { kind: 'endless', work: runAway };
  const throwing = { kind: 'throwing', work: () => JSON.parse('{') };
  const results = slicer.run([quick(1), throwing, quick(2), endless, quick(3), endless, quick(4)]);
  expect(results).toEqual([1, undefined, 2, undefined, 3, undefined, 4]);
});

test('a piece that was stopped in a shared slice is tried again', () => {
  let attempts = 0;
  const slowOnce = { kind: 'slow once', work: () => (++attempts === 1 ? runAway() : 'done') };
  expect(new Slicer({ usual: 1000, suspect: 1000 }).run([quick(1), slowOnce])).toEqual([1, 'done']);
});
