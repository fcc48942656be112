import fc from 'fast-check';
import { expect, it } from 'vitest';
import { hasEarlyExit } from './early-exit.ts';
import { Interpreter } from './interpreter.ts';
import type { Matcher } from './matcher.ts';
import { NativeMatcher } from './native-matcher.ts';
import { withOptionLetters } from './options.ts';
import { parsePattern } from './parse.ts';
import { createMatcher, readPattern } from './program.ts';
import { optionLetters, patterns, SEEDED, subjects, textOf } from './test-support/arbitraries.ts';

/** Compares the chosen engine, with all its rewrites, to the interpreter on the tree as it was parsed. */
function expectSameMatches(source: string, letters: string, texts: string[]) {
  const options = withOptionLetters({}, letters, true);
  const pattern = readPattern(source, options);
  const groups = Array.from({ length: pattern.groupCount + 1 }, (_, group) => group);
  const chosen = createMatcher(pattern, groups);
  const plain = new Interpreter(parsePattern(source, options));
  const outcome = (matcher: Matcher, text: string, from: number) => {
    const match = matcher.search(text, from);
    return match && [match.index, ...groups.map((group) => match[matcher.slotOf(group)] ?? '')];
  };
  for (const text of texts) {
    for (const from of [0, 1]) expect(outcome(chosen, text, from)).toEqual(outcome(plain, text, from));
  }
}

it('matches as the interpreter does, whichever engine it picks', () => {
  fc.assert(fc.property(patterns, optionLetters, fc.array(subjects), expectSameMatches), SEEDED);
});

it('changes no match by leaving a tag early', () => {
  const middles = textOf(['\\s+', '[^>]*', '[^>]*?', '(["x]?)', 'w=', '(88|99)', 'size', '(?=s)', '>', '.*'], 4);
  const sources = middles.map((middle) => `<a\\s*([^>]*?)${middle}size${middle}`);
  const tags = textOf(['<a ', '<A ', 'w=', '88', 'size', 'SIZE', '"', ' ', '>'], 8);
  fc.assert(fc.property(sources, optionLetters, fc.array(tags), expectSameMatches), SEEDED);
  expect(hasEarlyExit(readPattern('<a\\s*([^>]*?)size', {}).root)).toBe(true);
});

it.each(['^/(?:(*PRUNE).*?/)?ad(*PRUNE).*?x', '(?i)<(b|em)>.*?</\\1>', 'src=(["\']?)[^>]*\\1', '(?:(\\w)-)+'])(
  'gives %s to V8',
  (source) => {
    expect(createMatcher(readPattern(source, {}), [1])).toBeInstanceOf(NativeMatcher);
  },
);
