import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluateCondition } from './conditions.ts';

test.each([
  ['(!env_safari && !env_ios)', true],
  ['ext_ublock&&cap_html_filtering&&cap_user_stylesheet&&cap_ipaddress', true],
  ['ext_ubol || env_mobile || env_firefox || env_chromium || adguard || false', false],
  ['ext_ublock || false && false', true],
  [' ! ( ext_ublock || false ) ', false],
  ['', undefined],
  ['(ext_ublock', undefined],
  ['ext_ublock env_safari', undefined],
  ['ext_ublock & true', undefined],
  ['('.repeat(30_000), undefined],
])('condition %# has its value', (expression, value) => {
  expect(evaluateCondition(expression)).toBe(value);
});

test('any expression has the value of its parts, however it is spaced', () => {
  const gap = fc.constantFrom('', ' ', '\t ');
  const { expression } = fc.letrec<{ expression: [string, boolean] }>((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom<[string, boolean]>(['ext_ublock', true], ['env_safari', false]),
      fc.tuple(gap, tie('expression')).map(([space, [text, value]]): [string, boolean] => [`!${space}${text}`, !value]),
      fc
        .tuple(gap, tie('expression'), fc.constantFrom('&&', '||'), tie('expression'))
        .map(([space, [left, a], operator, [right, b]]): [string, boolean] => [
          ['(', left, operator, right, ')'].join(space),
          operator === '&&' ? a && b : a || b,
        ]),
    ),
  }));
  fc.assert(
    fc.property(expression, ([text, value]) => evaluateCondition(text) === value),
    { seed: 1, numRuns: 300 },
  );
});
