import { expect, test } from 'vitest';
import { parseHttpDate } from './dates.ts';

test.each([
  'Sun, 06 Nov 1994 08:49:37 GMT',
  'Sunday, 06-Nov-94 08:49:37 GMT',
  'Sun Nov  6 08:49:37 1994',
  'sun, 6-nov-1994 8:49:37 UTC',
])('%s', (text) => {
  expect(parseHttpDate(text)).toBe(Date.UTC(1994, 10, 6, 8, 49, 37));
});

test.each(['', 'soon', 'Sun, 06 Nov 1994', 'Sun, 32 Nov 1994 08:49:37 GMT', 'Sun, 06 Nov 199412 08:49:37 GMT'])(
  '%j is no date',
  (text) => expect(parseHttpDate(text)).toBeUndefined(),
);
