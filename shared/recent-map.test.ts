import { expect, test } from 'vitest';
import { RecentMap } from './recent-map.ts';

test('the key that was set longest ago makes room', () => {
  const map = new RecentMap<string, number>(2);
  map.set('a', 1).set('b', 2).set('a', 3).set('c', 4);
  expect(Object.fromEntries(map)).toEqual({ a: 3, c: 4 });
});
