import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeTexts } from './merge.ts';
import { actionsFiles } from './test-support/files.ts';

test('joins changes to different lines', () => {
  expect(mergeTexts('a\nb\nc\n', 'A\nb\nc\n', 'a\nb\nd\n')).toEqual({ text: 'A\nb\nd\n', overlaps: 0 });
});

test('keeps both versions of a line that both changed, and a shared change once', () => {
  expect(mergeTexts('a\nb\nc', 'x\nb\ny', 'x\nb\nz')).toEqual({ text: 'x\nb\ny\nz', overlaps: 1 });
});

test('a pattern added to the last section does not land in a section that the other side appended', () => {
  const base = '{ +block }\na\n';
  expect(mergeTexts(base, `${base}\n{ -block }\nb\n`, `${base}c\n`).text).toBe(`${base}c\n\n{ -block }\nb\n`);
});

test('where one side changed nothing, the result is the other', () => {
  const property = fc.property(actionsFiles, actionsFiles, (base, changed) => {
    expect(mergeTexts(base, base, changed).text).toBe(changed);
    expect(mergeTexts(base, changed, base).text).toBe(changed);
  });
  fc.assert(property, { seed: 4 });
});
