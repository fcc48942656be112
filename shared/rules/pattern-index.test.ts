import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rulesOf, targetOf } from './test-support/rules.ts';

/** The oracle: one pattern against one URL, the plain way, with nothing of the product's. */
function matchesPlainly(pattern: string, url: string) {
  const { host, port, path } = targetOf(url);
  const [, glob = '', ports, pathPattern = ''] = /^([^:/]*)(?::([^/]*))?(.*)$/.exec(pattern) ?? [];
  const labels = glob.split('.').filter(Boolean);
  const body = labels.map((label) => `${label.replaceAll('*', '[^.]*').replaceAll('?', '[^.]')}\\.`).join('');
  const hostRegex = new RegExp(
    `^${glob.startsWith('.') ? '(.*\\.)?' : ''}${body}${glob.endsWith('.') ? '' : '$'}`,
    'i',
  );
  if (glob !== '' && !hostRegex.test(`${host}.`)) return false;
  if (ports !== undefined && !ports.split(',').includes(String(port))) return false;
  return new RegExp(`^${pathPattern}`, 'i').test(path);
}

const joined = (words: string[], separator: string, minLength: number, maxLength: number) =>
  fc.array(fc.constantFrom(...words), { minLength, maxLength }).map((parts) => parts.join(separator));
const concatenated = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(''));

const LABELS = ['ad', 'ads', 'tracker', 'com'];
const dot = fc.constantFrom('', '.');
const hostGlob = concatenated(dot, joined([...LABELS, 'AD*', '*', '*rack*', 'ad?', '[a-c]om'], '.', 1, 2), dot);
const PATH_PARTS = [
  'ad',
  'Banner',
  'x',
  '/',
  '.*',
  '.*',
  '(ad|banner)',
  '(pixel)?',
  '\\.gif',
  '$',
  '|pixel',
  '[a-x]+',
  '(?!ad)',
];
const pattern = concatenated(
  fc.oneof(hostGlob, fc.constant('')),
  fc.constantFrom('', '', '', ':80', ':81,82'),
  fc.oneof(fc.constant('/'), concatenated(fc.constant('/'), joined(PATH_PARTS, '', 1, 4))),
);
const url = concatenated(
  joined(LABELS, '.', 1, 4),
  fc.constantFrom('/', ':81/'),
  joined(['ad', 'BANNER', 'pixel', 'x', '/', '.gif'], '', 0, 5),
);

test('the index finds just what a linear scan finds, in order', () => {
  let hits = 0;
  const check = (patterns: string[], urls: string[]) => {
    const rules = rulesOf(`{+block}\n${patterns.join('\n')}\n`);
    for (const each of urls) {
      const expected = patterns.filter((text) => matchesPlainly(text, each));
      expect(rules.resolve(targetOf(each)).matches.map(({ text }) => text)).toEqual(expected);
      hits += expected.length;
    }
  };
  const patterns = fc.array(pattern, { minLength: 100, maxLength: 300 });
  fc.assert(fc.property(patterns, fc.array(url, { minLength: 15, maxLength: 15 }), check), { seed: 1, numRuns: 40 });
  expect(hits).toBeGreaterThan(5000);
});

test('many patterns for one host are all found', () => {
  const patterns = Array.from({ length: 200 }, (_, index) => `.a.test/p${index}(/|$)`);
  const rules = rulesOf(`{+block}\n${patterns.join('\n')}\n`);
  for (const [index, text] of patterns.entries()) {
    expect(rules.resolve(targetOf(`www.a.test/p${index}`)).matches.map((rule) => rule.text)).toEqual([text]);
  }
});

test('path patterns are all found, also those filed before the index had to grow', () => {
  const paths = Array.from({ length: 3000 }, (_, index) => `/${(index * 7919 + 36 ** 5).toString(36)}`);
  const rules = rulesOf(`{+block}\n${paths.join('\n')}\n`);
  const found = paths.flatMap((path) => rules.resolve(targetOf(`a.test${path}`)).matches.map(({ text }) => text));
  expect(found).toEqual(paths);
});

test('a plain host matches the same hosts as its spelling in capitals, which is read the long way', () => {
  const name = joined(['a', 'b', '-', '.'], '', 1, 5);
  let hits = 0;
  const check = (text: string, hosts: string[]) => {
    const rules = rulesOf(`{+block}\n${text}\n${text.toUpperCase()}\n`);
    for (const host of [...hosts, text, `a${text}`]) {
      const { length } = rules.resolve(targetOf(`http://${host}/`)).matches;
      expect([0, 2]).toContain(length);
      hits += length;
    }
  };
  fc.assert(fc.property(name, fc.array(name), check), { seed: 1, numRuns: 300 });
  expect(hits).toBeGreaterThan(500);
});
