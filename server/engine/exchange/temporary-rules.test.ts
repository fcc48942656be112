import { afterEach, expect, test, vi } from 'vitest';
import { type TemporaryRule, TemporaryRules } from './temporary-rules.ts';

afterEach(() => vi.useRealTimers());

test('a temporary rule ends when its time is up', () => {
  vi.useFakeTimers({ now: 0 });
  const rules = new TemporaryRules((match) => match());
  const [late, early] = [2000, 1000].map((endsAt) => ({ summary: { endsAt } }) as TemporaryRule);
  rules.add(late as TemporaryRule, early as TemporaryRule);
  vi.setSystemTime(1000);
  expect(rules.active).toEqual([late]);
});
