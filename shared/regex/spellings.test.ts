import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spellingsOf } from './spellings.ts';

test('the spellings are exactly the texts that the expression matches', () => {
  const piece = fc.constantFrom(
    'a',
    'b?',
    '\\.',
    '(a|b)',
    '(?:ab|\\.)?',
    '(a|)',
    '(b?a)',
    '.',
    'a+',
    '[ab]',
    '|',
    '(?!a)',
  );
  const expressions = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''));
  const texts = fc.string({ unit: fc.constantFrom('a', 'b', '.'), maxLength: 4 });
  const property = fc.property(expressions, texts, (expression, text) => {
    const spellings = spellingsOf(expression);
    if (!spellings) return;
    const whole = new RegExp(`^(?:${expression})$`);
    expect(spellings.filter((spelling) => !whole.test(spelling))).toEqual([]);
    expect(spellings.includes(text)).toBe(whole.test(text));
  });
  fc.assert(property, { seed: 15, numRuns: 2000 });
});

test.each([
  ['jpe?g', ['jpg', 'jpeg']],
  ['(a|b)(c|d)(e|f)(g|h)', undefined],
  ['a\\d', undefined],
])('%s', (expression, spellings) => {
  expect(spellingsOf(expression)).toEqual(spellings);
});
