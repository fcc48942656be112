import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withOptionLetters } from './options.ts';
import { compilePcre, RegexError } from './pcre.ts';
import { noise, SEEDED } from './test-support/arbitraries.ts';

const compile = (source: string, letters = '') => compilePcre(source, withOptionLetters({}, letters, true));

describe('matching', () => {
  it.each([
    // pattern, options, matches, does not match
    ['^/ad(?-i)Box', 'i', '/ADBox', '/adbox'],
    ['a(?i:b)c', '', 'aBc', 'aBC'],
    ['^(a(?i)b|c)d', '', 'Cd', 'CD'],
    ['a$', '', 'a\n', 'a\n\n'],
    ['a\\Z', '', 'a\n', 'a\r\n'],
    ['a\\z', '', 'a', 'a\n'],
    ['\\Ab', 'm', 'b', 'a\nb'],
    ['a.b', '', 'a\rb', 'a\nb'],
    ['a.b', 's', 'a\nb', 'ab'],
    ['^b', 'm', 'a\nb', 'a\rb'],
    ['\\n^', 'm', '\nb', 'b\n'],
    ['a$', 'm', 'a\nb', 'a\r\nb'],
    ['\\s', '', '\v', '\xa0\x85'],
    ['\\h', '', '\xa0', '\n'],
    ['\\w', '', '_', '\xe9'],
    ['\xe0', 'i', '\xe0', '\xc0'],
    ['^[^a]', 'i', 'b', 'A'],
    ['^(\\w)\\1', 'i', 'aA', 'ab'],
    ['^(.)\\1', 'i', 'aA', '\xe0\xc0'],
    ['^(\\w)(?i)\\1(?-i)x', '', 'aAx', 'aAX'],
    ['^(x)?a\\1', '', 'xax', 'a'],
    ['^(?:(a)|b)+\\1$', '', 'aba', 'ab'],
    ['^(?:\\1b|(a))+$', '', 'aab', 'b'],
    ['(a)[\\1]', '', 'a\x01', 'aa'],
    ['\\101\\x42\\x{43}\\cd\\e\\8', '', 'ABC\x04\x1b8', 'ABC'],
    ['\\<a\\-\\y', '', '<a-y', '<a'],
    ['a{,2}{x', '', 'a{,2}{x', 'aa{x'],
    ['^[]a]$', '', ']', 'a]'],
    ['^[^]a]$', '', 'b', ']'],
    ['^[a-\\d][\\w-.][b-]$', '', '---', 'b--'],
    ['^[[:upper:][:digit:]][[:^alpha:]]', '', 'A-', 'a-'],
    ['^\\Qa.(\\E+$', '', 'a.((', 'ab('],
    ['a b # note\n [ ]\\ c', 'x', 'ab  c', 'a b c'],
    ['^a(?#note)+$', '', 'aa', 'a(?#note)'],
    ['(?<q>[ab])\\k<q>(?P=q)\\g{-1}', '', 'bbbb', 'bbab'],
    ['(?<=ab|c)d(?<!cd)', '', 'abd', 'cd'],
    ['^a++[ab]', '', 'aab', 'aa'],
    ['^(?>a|ab)c', '', 'ac', 'abc'],
    ['^(?>a+)a', 'U', 'aa', 'a'],
    ['^a\\Rb', '', 'a\r\nb', 'a\n\nb'],
    ['^\\p{Lu}\\PL', '', '\xc01', 'a1'],
    ['a(*F)|b', '', 'b', 'a'],
    ['^/(*PRUNE).*?a(*PRUNE)b', '', '/xab', '/aab'],
    ['^/(?:(*PRUNE).*?/)?ad\\.', '', '/x/y/ad.', '/ad.'],
    ['a(*PRUNE)b|ac', '', 'aab', 'ac'],
  ])('/%s/%s', (source, letters, hit, miss) => {
    const pcre = compile(source, letters);
    expect([pcre.test(hit), pcre.test(miss), pcre.test(hit)]).toEqual([true, false, true]);
  });

  it('runs a pattern that is too long for V8', () => {
    const pcre = compile(`^${'(a|b)'.repeat(8000)}$`);
    expect([pcre.test('ab'.repeat(4000)), pcre.test('ab')]).toEqual([true, false]);
  });

  it('interprets a loop over a long subject without overflowing the stack', () => {
    expect(compile('^(?:(a)|b)*\\1$').test('ba'.repeat(50_000).concat('a'))).toBe(true);
  });
});

describe('errors', () => {
  it.each([
    ['a(?R)', 'recursion "(?R)" is not supported'],
    ['(a)\\g<1>', 'recursion "\\g<1>" is not supported'],
    ['(a)(?(1)b)', 'the conditional group "(?(" is not supported'],
    ['(?|a)', 'the branch reset group "(?|" is not supported'],
    ['a(*SKIP)', 'the verb "(*SKIP)" is not supported'],
    ['a\\K', 'the match reset "\\K" is not supported'],
    ['(a', 'a "(" has no closing ")"'],
    ['a)', 'a ")" has no opening "("'],
    ['[a', 'a character class has no closing "]"'],
    ['[z-a]', 'the range "z-a" is out of order'],
    ['[[:vowel:]]', 'the POSIX class "[:vowel:]" is unknown'],
    ['^*.gif', '"*" has nothing to repeat'],
    ['a**', '"*" has nothing to repeat'],
    ['a{3,2}', 'the count "{3,2}" is out of order'],
    ['a\\', 'the pattern ends in a backslash'],
    ['(a)\\2', 'a back-reference names group "2", which does not exist'],
    ['(?<=a+)', 'a lookbehind must have a fixed length'],
    ['\\x{100}', 'the character code "100" is larger than a byte'],
    ['\u20ac', 'the pattern holds a character that is not a byte'],
  ])('%s', (source, message) => {
    expect(() => compile(source)).toThrow(new RegexError(message));
  });

  it('limits nesting and length', () => {
    expect(() => compile('('.repeat(100_000))).toThrow('nested more than 100 deep');
    expect(() => compile('a'.repeat(300_000))).toThrow('longer than');
  });

  it('gives a result or a RegexError for arbitrary bytes', () => {
    const property = fc.property(noise, fc.constantFrom('', 'ix'), (source, letters) => {
      let pcre: ReturnType<typeof compile>;
      try {
        pcre = compile(source, letters);
      } catch (error) {
        return error instanceof RegexError;
      }
      return (
        typeof pcre.test(source) === 'boolean' && pcre.safeLength >= 0 && !pcre.requiredLiterals.flat().includes('')
      );
    });
    fc.assert(property, { ...SEEDED, numRuns: 2000 });
  });
});
