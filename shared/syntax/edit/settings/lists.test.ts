import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ParseError, Reporter } from '../../diagnostics.ts';
import { parseMainConfig } from '../../main-config.ts';
import { subscriptionsOf } from '../../subscriptions.ts';
import { addBlocklist, markBlocklist, removeBlocklist, switchBlocklist, switchElementHiding } from './lists.ts';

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

const subscriptions = (text: string) => subscriptionsOf(parseMainConfig(text, new Reporter('config')).blocklists);

test.each([
  ['blocklist my list', { isOn: true, isTrusted: false, blocksTunnels: false }],
  ['trusted-blocklist my list', { isOn: true, isTrusted: true, blocksTunnels: false }],
  ['tunnel-blocklist my list\nblocklist my list', { isOn: true, isTrusted: false, blocksTunnels: true }],
  ['disabled-blocklist my list\ntrusted-blocklist my list', { isOn: false, isTrusted: true, blocksTunnels: false }],
])('%j is one subscription', (text, expected) => {
  expect(subscriptions(text)).toMatchObject([{ value: 'my list', ...expected }]);
});

test('each switch of a list leaves its others, and other lists, as they were', () => {
  const start = fc.constantFrom('blocklist', 'disabled-blocklist', 'Trusted-Blocklist', 'tunnel-blocklist');
  const step = fc.tuple(fc.constantFrom('isOn', 'isTrusted', 'blocksTunnels' as const), fc.boolean());
  fc.assert(
    fc.property(start, fc.array(step), (directive, steps) => {
      let text = `blocklist other\r\n${directive} my \\#1 blocklist # why`;
      const state = () => subscriptions(text).map(({ source: _, ...rest }) => rest);
      for (const [key, value] of steps) {
        const [other, before] = state();
        const source = 'my #1 blocklist';
        text = key === 'isOn' ? switchBlocklist(text, source, value) : markBlocklist(text, source, { [key]: value });
        expect(state()).toEqual([other, { ...before, [key]: value }]);
      }
    }),
    { seed: 1 },
  );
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
