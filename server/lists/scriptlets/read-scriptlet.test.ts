import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readScriptlet, scriptletKey } from './read-scriptlet.ts';
import { SCRIPTLETS } from './table/index.ts';

const ROOT = new URL('../../../', import.meta.url);
const NAMES = SCRIPTLETS.flatMap(({ names }) => names);

test.each([
  ['', 'names no scriptlet'],
  ['constructor, a', 'the scriptlet constructor is unknown'],
  ['aopr', 'needs a property'],
  ['acs, a, /(/', 'regular expression'],
  ['nostif', 'only write to a log'],
  ['aost, Math', 'only write to a log'],
  ['json-prune, , ads', 'only write to a log'],
  ['no-xhr-if, a, war:missing.js', 'unknown stand-in'],
  ['trusted-set, a, json:{', 'not valid JSON'],
  ['json-edit, .a[?.b', 'JSON path'],
  ['json-edit, .a.', 'JSON path'],
  ['href-sanitizer, a, -rot13', 'way to find a link'],
  ['set-cookie, a, 1, /account', 'path must be'],
  ['trusted-set-cookie, a, b, soon', 'lifetime'],
  ['trusted-replace-argument, a, 0, repl:/a/b', 'repl: needs'],
  ['trusted-prune-inbound-object, a, 0, b', 'from 1'],
  ['trusted-click-element, a, weather:fine', 'a condition needs'],
])('"%s" is skipped: %s', (text, reason) => {
  expect(readScriptlet(text, true)).toEqual({ skipped: expect.stringContaining(reason) });
});

test.each([
  'set-cookie, id, visitor7',
  'set-cookie, id, 32768',
  'set-cookie-reload, id, "99999"',
  'set-local-storage-item, id, $now$',
  'set-session-storage-item, id, {"a":1}',
  'set-attr, a, href, //evil.test',
  'json-edit, .url="//evil.test"',
  'edit-inbound-object, fetch, 1, $+={"a":1}',
])('"%s" is for the trusted form only, even in a trusted list', (text) => {
  expect(readScriptlet(text, true)).toEqual({ skipped: expect.stringContaining('only the trusted form') });
  expect(readScriptlet(`trusted-${text}`, true)).toHaveProperty('call');
});

test('no name of a trusted scriptlet runs from an ordinary list', () => {
  for (const { names } of SCRIPTLETS.filter(({ names }) => names[0].startsWith('trusted-'))) {
    for (const name of names) {
      const skipped = 'it runs only from a list that you trust';
      expect(readScriptlet(`${name}.js, a, 1, b`, false)).toEqual({ skipped });
    }
  }
});

test('all spellings of a rule have one key, and other arguments another', () => {
  const spellings = ['set, a, 1', 'set-constant.js,a,1', `'set', "a" , 1`];
  expect(new Set(spellings.map(scriptletKey)).size).toBe(1);
  expect(scriptletKey('set, a, 2')).not.toBe(scriptletKey('set, a, 1'));
  expect(scriptletKey(' ')).toBe('');
});

test('each name is given once, and is in the manual', () => {
  const manual = readFileSync(new URL('docs/scriptlets.md', ROOT), 'utf8');
  expect(new Set(NAMES).size).toBe(NAMES.length);
  const isTwin = (name: string) => name.startsWith('trusted-') && manual.includes(`\`${name.slice(8)}\`†`);
  expect(NAMES.filter((name) => !manual.includes(`\`${name}\``) && !isTwin(name))).toEqual([]);
});

test('any arguments give a reason, or a call of a module that exists', () => {
  const pieces = [...'/!\\.*[]?=(){}"\':|-$@ a1\ud800', 'json:', 'repl:/', 'length:', '..', '[?', 'stay', '__proto__'];
  const argument = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });
  fc.assert(
    fc.property(fc.constantFrom(...NAMES), fc.array(argument, { maxLength: 6 }), (name, args) => {
      const read = readScriptlet([name, ...args].join(), true);
      return 'skipped' in read ? read.skipped !== '' : existsSync(new URL(`web/page/${read.call.module}.ts`, ROOT));
    }),
    { seed: 1, numRuns: 5000 },
  );
});
