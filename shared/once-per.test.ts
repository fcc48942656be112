import { expect, test, vi } from 'vitest';
import { oncePer } from './once-per.ts';

test('a result is made once for each object, told apart by identity', () => {
  const make = vi.fn(({ name }: { name: string }) => [name]);
  const namesOf = oncePer(make);
  const first = { name: 'a' };
  expect(namesOf(first)).toBe(namesOf(first));
  expect(namesOf({ name: 'a' })).not.toBe(namesOf(first));
  expect(make).toHaveBeenCalledTimes(2);
});
