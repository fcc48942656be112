import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diffLines } from './line-diff.ts';

test('applying a diff to the old text gives the new one', () => {
  const lines = fc.array(fc.constantFrom('a', 'b', 'c', '', '+', '-x'), { maxLength: 40, size: 'max' });
  const asText = (list: string[]) => list.map((line) => `${line}\n`).join('');
  const applies = fc.property(lines, lines, (before, after) => {
    const result: string[] = [...before];
    for (const hunk of diffLines(asText(before), asText(after)).hunks) {
      const without = (sign: string) => hunk.lines.filter((line) => line[0] !== sign).map((line) => line.slice(1));
      expect(result.splice(hunk.newStart - 1, without('+').length, ...without('-'))).toEqual(without('+'));
    }
    expect(result).toEqual(after);
  });
  fc.assert(applies, { seed: 4 });
});

test('a large file with thousands of changes gets exact counts and a diff of bounded length', () => {
  const before = Array.from({ length: 100_000 }, (_, index) => `.host${index}.test`);
  const after = before.map((line, index) => (index % 20 === 0 ? `${line}/new` : line));
  const diff = diffLines(before.join('\n'), after.join('\n'));
  expect(diff).toMatchObject({ added: 5000, removed: 5000 });
  expect(diff.hunks[0]?.lines.slice(0, 3)).toEqual(['-.host0.test', '+.host0.test/new', ' .host1.test']);
  expect(diff.hunks.flatMap((hunk) => hunk.lines)).toHaveLength(2000);
});
