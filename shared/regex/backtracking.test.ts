import { expect, it } from 'vitest';
import { compilePcre } from './pcre.ts';

const compile = (source: string) => compilePcre(source, { ignoreCase: true });

it.each([
  // pattern, least and greatest safe length
  ['^/ads/', 1e6, Infinity],
  ['^/[^/]*/[^/]*/[^/]*/ad', 1e5, Infinity],
  ['^/(.*/)?ads?/', 1e5, Infinity],
  ['^/([^/]+/)*ad\\.gif', 1e5, Infinity],
  ['^(foo|far)+x', 1e5, Infinity],
  ['^((?!ad).)*$', 1e5, Infinity],
  ['^(?>a+)+$', 500, Infinity],
  ['^/(*PRUNE).*?a(*PRUNE).*?b(*PRUNE).*?c', 1e5, Infinity],
  ['^(\\d{1,3}\\.){3}\\d+$', 1e5, Infinity],
  ['^/.*/banner.*\\.gif', 1000, 20_000],
  ['a*b', 1000, 5000],
  ['^/.*/ads/.*banner.*\\.gif', 400, 2000],
  ['^.*a.*a.*a.*b', 30, 150],
  ['^(a?){2}a*a*(?=a*a*b)', 10, 150],
])('%s is polynomial', (source, least, greatest) => {
  const { safeLength, exponential } = compile(source);
  expect(exponential).toBe(false);
  expect(safeLength).toBeGreaterThanOrEqual(least);
  expect(safeLength).toBeLessThanOrEqual(greatest);
});

it.each([
  '(a+)+$',
  '^(a|a)*b',
  '^(a|aa)+b',
  '^(.*/)*x',
  '^(\\w+\\s?)*$',
  '^(a*)*b',
  '^(a?){30}b',
  '(?=(a+)+b)',
  '^(ab|a|b)*c',
])('%s is exponential', (source) => {
  const { safeLength, exponential } = compile(source);
  expect(exponential).toBe(true);
  expect(safeLength).toBeLessThanOrEqual(20);
});

it('trusts no subject to a long row of choices that overlap', () => {
  expect(compile(`^${'a?'.repeat(40)}b`).safeLength).toBe(0);
});
