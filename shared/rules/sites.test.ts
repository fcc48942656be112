import { expect, test } from 'vitest';
import { isSameSite } from './sites.ts';
import { targetOf } from './test-support/rules.ts';

test.each([
  ['www.example.co.uk', 'https://shop.EXAMPLE.co.uk.:8443', true],
  ['app.site.test', 'site.test', true],
  ['127.0.0.1', '127.0.0.1:80', true],
  ['one.co.uk', 'two.co.uk', false],
  ['one.github.io', 'two.github.io', false],
  ['192.0.2.1', '198.51.2.1', false],
  ['[::1]:81', '[::1]:82', false],
  ['localhost:81', 'localhost:82', false],
])('%s and %s: %s', (one, other, expected) => {
  expect(isSameSite(targetOf(one), targetOf(other))).toBe(expected);
});
