import fc from 'fast-check';
import { expect, it } from 'vitest';
import { requiredLiterals } from './literals.ts';
import { withOptionLetters } from './options.ts';
import { compilePcre } from './pcre.ts';
import { readPattern } from './program.ts';
import { isSimplePattern, simpleLiterals } from './simple-pattern.ts';
import { optionLetters, patterns, SEEDED, subjects, textOf } from './test-support/arbitraries.ts';

it.each([
  ['^/(ads|banner)/.*\\.gif', [['/ads/', '/banner/'], ['.gif']]],
  ['^/(.*/)?ADS?/', [['/'], ['/ads/', '/ad/']]],
  ['^/foo|bar', [['/foo', 'bar']]],
  ['pop[-_]up\\d+(?!x)z', [['pop-up', 'pop_up'], ['z']]],
  ['.*(\\dleft\\d|\\dright\\d)', [['left', 'right']]],
  ['^/(?:(*PRUNE).*?/)?ad\\.(*PRUNE).*?img[^\\w%.-]', [['/'], ['/ad.'], ['img']]],
  ['caf\xc3\xa9', [['caf']]],
  ['ads|.*', []],
])('finds the literals of %s', (source, expected) => {
  expect(compilePcre(source).requiredLiterals).toEqual(expected);
});

it('requires only text that every match contains', () => {
  const property = fc.property(patterns, optionLetters, fc.array(subjects), (source, letters, texts) => {
    const pcre = compilePcre(source, withOptionLetters({}, letters, true));
    const hasLiterals = (text: string) =>
      pcre.requiredLiterals.every((set) => set.some((literal) => text.includes(literal)));
    return texts.filter((text) => pcre.test(text)).every((text) => hasLiterals(text.toLowerCase()));
  });
  fc.assert(property, SEEDED);
});

it('finds on the quick path what the parser finds', () => {
  const gaps = ['.', '.*', '.*?', '(*PRUNE).*?', '/(.*/)?', '(?:(*PRUNE).*?/)?', '[^\\w%.-]'];
  const sources = textOf(
    ['a', 'B', '/', '-', ']', '\\.', '\\?', '\\\\', '\\(', '\\/', '^', '$', '?', '\\d', ...gaps],
    7,
  );
  let simple = 0;
  const property = fc.property(sources, (source) => {
    if (!isSimplePattern(source)) return;
    simple++;
    expect(simpleLiterals(source)).toEqual(requiredLiterals(readPattern(source, { ignoreCase: true }).root));
  });
  fc.assert(property, { ...SEEDED, numRuns: 2000 });
  expect(simple).toBeGreaterThan(400);
});
