import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitArguments } from './split-arguments.ts';

test.each([
  ['', []],
  ['set,a ,  b c', ['set', 'a', 'b c']],
  ['nostif, , 500', ['nostif', '', '500']],
  ['set, a, ', ['set', 'a', '']],
  [String.raw`acs, /a{1\,3}\./`, ['acs', String.raw`/a{1,3}\./`]],
  [String.raw`acs, a\\, b`, ['acs', String.raw`a\\`, 'b']],
  [`x, 'a, b' , "c", \` d \``, ['x', 'a, b', 'c', ' d ']],
  [String.raw`x, 'it\'s', "a\,b"`, ['x', "it's", String.raw`a\,b`]],
  [`x, "''", ''`, ['x', "''", '']],
  [`x, "ads":true, 'open, b`, ['x', '"ads":true', "'open", 'b']],
])('%s', (text, values) => {
  expect(splitArguments(text)).toEqual(values);
});

test('quoted arguments come back as they were', () => {
  const value = fc.string({ unit: fc.constantFrom(...`a ,'"\`/`) });
  fc.assert(
    fc.property(fc.array(value), fc.constantFrom(...`'"\``), (values, quote) => {
      const written = values.map((each) => quote + each.replaceAll(quote, `\\${quote}`) + quote);
      expect(splitArguments(written.join(', '))).toEqual(values);
    }),
    { seed: 1, numRuns: 500 },
  );
});
