import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runSteps } from '../steps.ts';
import { appendSection, removeFromSection } from '../syntax/edit/plain-sections.ts';
import { compileActions } from './actions-compiler.ts';
import { defineFragile, quickPattern } from './quick-rule.ts';
import { RuleSet } from './rule-set.ts';
import { makeTarget, type Target } from './target.ts';

const target = (host: string, path = '/') => makeTarget('http', host, path) as Target;

test('whatever bytes a path has, its pattern is one line that matches that path and no other', () => {
  const byte = fc.oneof(
    fc.constantFrom(...'\\#\n\r {}.*|()[$^'),
    fc.nat(255).map((code) => String.fromCharCode(code)),
  );
  const paths = fc.string({ unit: byte.filter((each) => each !== '?') }).map((rest) => `/${rest}`);
  const isExact = fc.property(paths, (path) => {
    const file = compileActions('f', appendSection('', '{ +block }', quickPattern(target('tag', path), 'url') ?? ''));
    expect(file.diagnostics).toEqual([]);
    expect(file.sections.flatMap(({ rules }) => rules)).toHaveLength(1);
    const rules = runSteps(RuleSet.build([file]));
    const tried = [target('tag', path), target('tag', `${path}?q`), target('tag', `${path}x`), target('a.tag', path)];
    expect(tried.map((each) => rules.resolve(each).actions.has('block'))).toEqual([true, true, false, false]);
  });
  fc.assert(isExact, { seed: 4, numRuns: 300 });
});

test.each([
  ['Example.test.:8080', 'example.test'],
  ['[::1]:80', '<::1>'],
  ['*.test', undefined],
  ['.test', undefined],
  ['test..', undefined],
  ['.', undefined],
])('the host %s gives the pattern %s', (authority, pattern) => {
  expect(quickPattern(target(authority), 'host')).toBe(pattern);
});

test.each([
  '',
  '# no line end',
  '{{settings}}\r\nfor-privoxy-version=3.0.6\r\n{+block}\r\n/',
  '{{alias}}\nshop = -filter\n{shop}\nopen.test\\',
  '{{alias}}',
])('the alias and a section can be added to %j', (text) => {
  const edited = appendSection(defineFragile(text), '{ fragile }', 'a.test');
  const { diagnostics, sections } = compileActions('f', edited);
  expect(diagnostics).toEqual([]);
  expect(sections.at(-1)?.rules.map((rule) => rule.text)).toEqual(['a.test']);
  expect(edited.match(/\{\{alias\}\}/g)).toHaveLength(1);
  expect(edited).not.toMatch(/^\{[^{].*\{\{alias/ms);
});

test('taking a pattern back keeps a heading that has got others', () => {
  expect(removeFromSection('{ -block }\na.test\nb.test\n', '{ -block }', 'a.test')).toBe('{ -block }\nb.test\n');
  expect(removeFromSection('{ +block }\na.test\n', '{ -block }', 'a.test')).toBeUndefined();
});
