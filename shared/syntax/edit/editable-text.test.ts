import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EditableText } from './editable-text.ts';

const pieces = [
  'a',
  '\n',
  '\r',
  '\r\n',
  '\xe9',
  '\xc3\xa9',
  '\xc3',
  '\xed\xa0\x80',
  '\xee\xbe\x80',
  '\xf0\x9f\x98\x80',
];
const files = fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join(''));

test('typing into a line changes no other byte, of that line or the file', () => {
  const property = fc.property(files, fc.nat(), (bytes, seed) => {
    const editable = new EditableText(bytes);
    const lines = editable.initial.split('\n');
    const index = seed % lines.length;
    editable.replaceLines(index + 1, index + 1, [`${lines[index]}!`]);
    expect(editable.bytes.split('!').join('')).toBe(bytes);
    expect(editable.bytes).toHaveLength(bytes.length + 1);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

test('new lines end like their neighbour', () => {
  const editable = new EditableText('a\nb\r\nc');
  editable.replaceLines(2, 2, ['b', 'new']);
  editable.replaceLines(4, 4, ['c', 'last']);
  expect(editable.bytes).toBe('a\nb\r\nnew\r\nc\nlast');
});

test.each([
  ['Latin-1', '\xfc\n', '\xfc\n\xe9'],
  ['UTF-8', '\xc3\xbc\n', '\xc3\xbc\n\xc3\xa9'],
  ['ASCII', 'u\n', 'u\n\xc3\xa9'],
])('new text follows a file in %s', (_, before, after) => {
  const editable = new EditableText(before);
  editable.replaceLines(2, 2, ['é']);
  expect(editable.bytes).toBe(after);
});
