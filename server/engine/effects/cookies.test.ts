import { expect, test } from 'vitest';
import { limitLifetime } from './cookies.ts';

const NOW = Date.UTC(2030, 0, 1);
const FAR = 'Expires=Wed, 01 Jan 2048 00:00:00 GMT';
const IN_AN_HOUR = 'expires=Tue, 01 Jan 2030 01:00:00 GMT';

test.each([
  [`a=1; ${FAR}; Path=/`, 0, 'a=1; Path=/'],
  ['a=1; max-age=99; Secure', 0, 'a=1; Secure'],
  ['expires=1; Path=/', 0, 'expires=1; Path=/'],
  ['a=1; Expires=never', 0, 'a=1'],
  [`a=1; Max-Age=9; Expires=Thu, 01 Jan 1970 00:00:00 GMT`, 0, 'a=1'],
  [`a=1; ${FAR}`, 60, `a=1; ${IN_AN_HOUR}`],
  ['a=1; Max-Age=3601', 60, `a=1; ${IN_AN_HOUR}`],
  ['a=1', 60, `a=1; ${IN_AN_HOUR}`],
])('%s, limited to %i minutes', (cookie, minutes, expected) => {
  expect(limitLifetime(cookie, minutes, NOW)).toBe(expected);
});

test.each([
  ['a=; Max-Age=0', 0],
  [`a=; Max-Age=-1; ${FAR}`, 0],
  ['a=; Expires=Thu, 01-Jan-70 00:00:01 GMT', 0],
  ['a=1; Max-Age=60', 60],
])('%s already ends in time', (cookie, minutes) => {
  expect(limitLifetime(cookie, minutes, NOW)).toBe(cookie);
});
