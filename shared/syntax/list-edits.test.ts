import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ParseError, Reporter } from './diagnostics.ts';
import { addBlocklist, removeBlocklist, switchBlocklist, switchElementHiding } from './list-edits.ts';
import { parseMainConfig } from './main-config.ts';

const URL = 'https://lists.test/a';

test.each([
  ['', `blocklist ${URL}\n`],
  ['toggle 1', `toggle 1\nblocklist ${URL}\n`],
  ['blocklist a # \xe9\r\ntoggle 1\r\n', `blocklist a # \xe9\r\nblocklist ${URL}\r\ntoggle 1\r\n`],
  ['toggle 1 \\', `toggle 1 \\\n\nblocklist ${URL}\n`],
])('a list is added to %j', (text, expected) => {
  expect(addBlocklist(text, `${URL}#fragment`)).toBe(expected);
});

test('switching and removing touch only the lines of that list', () => {
  const text = '# blocklist a\n  blocklist \\\n  a # mine\nblocklist ab\n';
  const off = switchBlocklist(text, 'a', false);
  expect(off).toBe('# blocklist a\n  disabled-blocklist \\\n  a # mine\nblocklist ab\n');
  expect(switchBlocklist(off, 'a', true)).toBe(text);
  expect(removeBlocklist(off, 'a')).toBe('# blocklist a\nblocklist ab\n');
});

test('a site is stored once, as requests spell it', () => {
  const off = switchElementHiding('', '*.Bücher.test', false);
  expect(off).toBe('no-element-hiding xn--bcher-kva.test\n');
  expect(switchElementHiding(off, 'bücher.test', false)).toBe(off);
  expect(switchElementHiding(off, 'bücher.test', true)).toBe('');
});

test('whatever is typed is refused or becomes one subscription, which can be removed again', () => {
  const text = 'blocklist a\ntoggle 0\n';
  const tail = fc.string({ unit: fc.constantFrom(...'a/?#\\ \n\r\0é\u2028%@:') });
  fc.assert(
    fc.property(tail, (typed) => {
      let edited: string;
      try {
        edited = addBlocklist(text, `http://lists.test${typed}`);
      } catch (error) {
        expect(error).toBeInstanceOf(ParseError);
        return;
      }
      expect(edited).toMatch(/^blocklist a\nblocklist http:[!-~]+\ntoggle 0\n$/);
      const added = parseMainConfig(edited, new Reporter('config')).blocklists[1];
      expect(removeBlocklist(edited, added?.value ?? '')).toBe(text);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
