import fc from 'fast-check';
import { expect, test } from 'vitest';
import { safeSelector } from './selector.ts';

test.each([
  ['div > a[href^="https://a.test/?x;y@z"]:not(.b)', 'div > a[href^="https://a.test/?x;y@z"]:not(.b)'],
  ['.md\\:ad', '.md\\:ad'],
  ['.für', '.f\\fc r'],
  ['.\\广😀', '.\\5e7f \\1f600 '],
  ['[title="</style>{\\\\}"]', '[title="\\3c /style>\\7b \\\\\\7d "]'],
])('%s is written as %s', (selector, written) => {
  expect(safeSelector(selector)).toBe(written);
});

test.each([
  '',
  'a{color:red}b',
  '</style>',
  '@import "x"',
  'a;b',
  'a/*',
  'a[b="',
  'a:not(',
  'a[b)',
  'a\\',
  'a\fb',
  'URL(x)',
])('%j is refused', (selector) => {
  expect(safeSelector(selector)).toBeUndefined();
});

test('what is accepted is ASCII without markup or braces, and ends outside any escape', () => {
  const selector = fc.string({ unit: fc.constantFrom(...'a\\"\'[](){}<é '), maxLength: 8 });
  fc.assert(
    fc.property(selector, (text) => {
      const written = safeSelector(text) ?? '';
      expect(written).not.toMatch(/[<{}]|[^ -~]/);
      expect(written.replace(/\\./g, '')).not.toContain('\\');
    }),
    { seed: 1, numRuns: 3000 },
  );
});
