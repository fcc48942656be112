import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanLines } from './lines.ts';

const contents = (text: string) => [...scanLines(text)].map(({ content }) => content);

test.each([
  ['LF, CRLF and a lone CR all end a line', 'a\nb\r\nc\rd', ['a', 'b', 'c', 'd']],
  ['an empty file has no lines', '', []],
  ['a comment starts anywhere', '{+block{a # b}}\n', ['{+block{a']],
  ['\\# is a literal #', '/a\\#b # c\n', ['/a#b']],
  ['a final backslash continues, and the next line keeps its indent', '/a\\\n  b\n', ['/a  b']],
  ['a comment that ends in a backslash continues without hiding the next line', 'a # c \\\nb\n', ['a b']],
  ['a backslash followed by a space does not continue', 'a\\ \nb', ['a\\', 'b']],
  ['a backslash at the end of the file is dropped', 'a\\', ['a']],
  ['byte 0xA0 is not white space', ' \xc3\xa0\t', ['\xc3\xa0']],
])('%s', (_name, text, expected) => {
  expect(contents(text)).toEqual(expected);
});

test('a continued line has the number of its first line', () => {
  expect([...scanLines('a\\\r\nb\\\rc\n\nd')].map(({ number }) => number)).toEqual([1, 4, 5]);
});

test('the lines of any bytes add up to those bytes', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a #\\\r\n\t\0\xa0\xff'), maxLength: 60 });
  const printsBack = (bytes: string) => [...scanLines(bytes)].map(({ raw }) => raw).join('') === bytes;
  fc.assert(fc.property(text, printsBack), { seed: 1, numRuns: 2000 });
});
