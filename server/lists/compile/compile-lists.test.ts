import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { NO_MARKS } from '../../../shared/syntax/subscriptions.ts';
import { compileLists } from './compile-lists.ts';
import { HostTable } from './host-table.ts';

function write(files: Record<string, string | Buffer>) {
  const folder = mkdtempSync(join(tmpdir(), 'privet-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function compile(folder: string) {
  const { outcomes, names, hosts } = compileLists([{ ...NO_MARKS, path: join(folder, 'lists/main'), name: 'main' }]);
  const [outcome] = outcomes;
  if (!outcome || 'problem' in outcome) throw new Error(outcome?.problem);
  const placeOf = (host: string) => {
    const entry = new HostTable(hosts).find(host);
    return entry && `${names[entry.list]}:${entry.line}`;
  };
  const reasons = Object.fromEntries(outcome.summary.skippedLines.map(({ reason, count }) => [reason, count]));
  return { ...outcome.summary, reasons, placeOf };
}

const inBase64 = (text: string) => Buffer.from(text).toString('base64');

test.each([
  ['in Base64', inBase64('! Ads\n||ads.test^\n')],
  ['in wrapped Base64', inBase64(`! ${'Ads '.repeat(40)}\nads.test`).replace(/.{64}/g, '$&\r\n')],
  ['with a NUL byte', 'x\0y.test\nads.test\n'],
  ['with a NUL byte first', '\0\nads.test'],
  ['that is filled up with NUL bytes', `# Ads\nads.test\n${'\0'.repeat(4000)}`],
  ['in UTF-16 without a mark', Buffer.from('#广告\nads.test', 'utf16le')],
])('a list %s is read', (_, content) => {
  expect(compile(write({ 'lists/main': content })).placeOf('ads.test')).toBe('main:2');
});

test('the rules and skipped lines of an included file are traced to that file', () => {
  const { placeOf, network, skippedLines } = compile(
    write({
      'lists/main': '! Title: Ads\n!#include more/one\n!#if false\n!#include two\n!#endif\nmain.test',
      'lists/more/one': '! Title: Other\none.test\n!#include three',
      'lists/more/three': '//\nthree.test',
      'lists/two': 'two.test',
    }),
  );
  const places = ['main.test', 'one.test', 'two.test', 'three.test'].map(placeOf);
  expect(places).toEqual(['Ads:6', 'Ads (more/one):2', undefined, 'Ads (more/three):2']);
  expect(network).toBe(3);
  expect(skippedLines).toMatchObject([{ lines: [{ file: 'more/three', line: 1 }] }]);
});

test('a local list includes nothing from outside its folder', () => {
  const folder = write({ outside: 'outside.test', 'lists/main': '' });
  symlinkSync(join(folder, 'outside'), join(folder, 'lists/link'));
  const targets = ['../outside', join(folder, 'outside'), 'link', 'http://lists.test/a', 'missing'];
  writeFileSync(join(folder, 'lists/main'), targets.map((target) => `!#include ${target}\n`).join(''));
  const { network, reasons } = compile(folder);
  expect(network).toBe(0);
  expect(Object.entries(reasons)).toEqual([
    ['a list may include only files from its own folder', 4],
    [expect.stringContaining('cannot be read'), 1],
  ]);
});

test('includes end at a loop, and at their bounds in depth and number', () => {
  const numbers = Array.from({ length: 70 }, (_, at) => at);
  const chain = numbers.map((at) => [`lists/deep${at}`, `deep${at}.test\n!#include deep${at + 1}`]);
  const row = numbers.map((at) => [`lists/wide${at}`, `wide${at}.test`]);
  const main = ['main', 'deep0', ...numbers.map((at) => `wide${at}`)].map((name) => `!#include ${name}`).join('\n');
  const { network, reasons } = compile(write({ 'lists/main': main, ...Object.fromEntries([...chain, ...row]) }));
  expect(network).toBe(64);
  expect(reasons).toEqual({
    'that file is included already': 1,
    'includes may be nested only 4 deep': 1,
    'a list may include only 64 files': 10,
  });
});

test('a list and its includes together keep to the size of a list', () => {
  const list = (host: string, megabytes: number) => `${host}\n#${' '.repeat(megabytes * 2 ** 20)}`;
  const files = {
    'lists/main': '!#include a\n!#include b',
    'lists/a': list('a.test', 1),
    'lists/b': list('b.test', 63),
  };
  expect(compile(write(files))).toMatchObject({
    network: 1,
    reasons: { 'with its included files it is larger than 64 MB': 1 },
  });
});
