import { afterEach, expect, test, vi } from 'vitest';
import { LiveLog } from './live-log.ts';
import { csvCell } from './log-export.ts';
import type { LoggedRequest } from './logged-request.ts';
import { withoutQuotedSecrets, withoutSecrets } from './secrets.ts';
import { type TemporaryRule, TemporaryRules } from './temporary-rules.ts';

afterEach(() => vi.useRealTimers());

function idsKept(count: number, headerValue: string) {
  const log = new LiveLog();
  const edits = { added: [], removed: [] };
  const entry = { target: { authority: 'a', path: '/' }, requestEdits: edits, responseEdits: edits };
  for (let id = 1; id <= count; id++) {
    log.add({ ...entry, id, headers: [['X', headerValue]] } as unknown as LoggedRequest);
  }
  return log.list().map(({ id }) => id);
}

test('the live log keeps the newest requests in order, and fewer of them where they are huge', () => {
  expect(idsKept(12_000, '')).toEqual(Array.from({ length: 5000 }, (_, index) => 7001 + index));
  expect(idsKept(100, 'x'.repeat(2 ** 20))).toEqual([90, 91, 92, 93, 94, 95, 96, 97, 98, 99, 100]);
});

test.each(['Cookie', 'COOKIE2', 'set-cookie', 'Authorization', 'PROXY-AUTHORIZATION'])('%s loses its value', (name) => {
  expect(withoutSecrets([[name, 'secret']])).toEqual([[name, '(hidden)']]);
  expect(withoutQuotedSecrets(`The header "${name}: a\nsecret" cannot be sent.`)).not.toContain('secret');
});

test.each([
  ['=1+1', `"'=1+1"`],
  [' @SUM(A1)', `"' @SUM(A1)"`],
  ['\t-2', `"\t'-2"`],
  ['http://a/;+cmd,"x"', `"http://a/;'+cmd,""x"""`],
  [403, '403'],
])('a spreadsheet reads %j as text', (value, cell) => {
  expect(csvCell(value)).toBe(cell);
});

test('a temporary rule ends when its time is up', () => {
  vi.useFakeTimers({ now: 0 });
  const rules = new TemporaryRules();
  const [late, early] = [2000, 1000].map((endsAt) => ({ summary: { endsAt } }) as TemporaryRule);
  rules.add(late as TemporaryRule, early as TemporaryRule);
  vi.setSystemTime(1000);
  expect(rules.active).toEqual([late]);
});
