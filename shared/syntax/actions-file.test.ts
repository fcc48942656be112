import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileActions } from '../rules/actions-compiler.ts';
import { parseActionList, printActionToken } from './action-list.ts';
import { parseActionsFile, printActionsFile } from './actions-file.ts';
import { Reporter } from './diagnostics.ts';
import { parseFilterFile } from './filter-file.ts';
import { scanLines } from './lines.ts';
import { parseMainConfig } from './main-config.ts';

const WORDS = [
  '{',
  '}',
  '{{alias}}',
  '{{settings}}',
  '+block',
  '-filter',
  'a=',
  '.b.c',
  '/(',
  'TAG:',
  'FILTER: ',
  's@',
  '@',
];
const MORE = ['forward ', 'permit-access ', 'listen-address ', '<', ':', ' ', '#', '\\', '\n', '\r\n', '\r'];
const anyByte = fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code));
const piece = fc.oneof({ arbitrary: fc.constantFrom(...WORDS, ...MORE), weight: 6 }, anyByte);
const anyFile = fc.array(piece, { maxLength: 80, size: 'max' }).map((pieces) => pieces.join(''));

test('printing a parsed file gives back the same bytes', () => {
  const check = (text: string) => printActionsFile(parseActionsFile(text)) === text;
  fc.assert(fc.property(anyFile, check), { seed: 1, numRuns: 2000 });
});

test('any bytes give each reader a result, or findings that name a line of the file', () => {
  const check = (text: string) => {
    const reporter = new Reporter('f');
    parseMainConfig(text, reporter);
    const findings = [compileActions('f', text), parseFilterFile('f', text), reporter].flatMap(
      (each) => each.diagnostics,
    );
    for (const { line, message } of findings) {
      expect(line).toBeGreaterThan(0);
      expect(line).toBeLessThanOrEqual(text.split(/\r\n|\r|\n/).length);
      expect(message).not.toBe('');
    }
  };
  fc.assert(fc.property(anyFile, check), { seed: 2, numRuns: 1500 });
});

test('blocks are told apart by their headings', () => {
  const { preamble, blocks } = parseActionsFile(
    '# c\n{{Settings}}\n{{ description }}\n{{alias}}\n{+block}\n/\n{{x}}\n',
  );
  expect(preamble).toHaveLength(1);
  expect(blocks.map(({ kind }) => kind)).toEqual(['settings', 'description', 'alias', 'section', 'unknown']);
});

test('a parameter ends at the first unescaped brace and is trimmed', () => {
  expect(parseActionList('+a{ x\\}{y }-b\tc')).toEqual([
    { word: '+a', parameter: 'x}{y' },
    { word: '-b' },
    { word: 'c' },
  ]);
});

test('a printed parameter reads back the same', () => {
  const parameter = fc.string({ unit: fc.constantFrom(...'a{}#\\ '), maxLength: 12 }).map((text) => text.trim());
  const check = (value: string) => {
    const [line] = scanLines(printActionToken({ word: '+block', parameter: value }));
    expect(parseActionList(line?.content ?? '')).toEqual([{ word: '+block', parameter: value }]);
  };
  fc.assert(fc.property(parameter, check), { seed: 3, numRuns: 2000 });
});
