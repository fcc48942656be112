import { expect, test } from 'vitest';
import { FilterSet } from '../rules/filter-set.ts';
import { FILTER_KINDS, parseFilterFile } from './filter-file.ts';

test('every kind of filter is read, with its name and description', () => {
  const text = FILTER_KINDS.map((kind) => `${kind.toUpperCase()}: one  What it does\ns/a/b/\n`).join('');
  const { filters, diagnostics } = parseFilterFile('f', text);
  expect(diagnostics).toEqual([]);
  expect(filters.map(({ kind, name, description }) => [kind, name, description])).toEqual(
    FILTER_KINDS.map((kind) => [kind, 'one', 'What it does']),
  );
});

test('a bad job is dropped alone, with a warning that names its line', () => {
  const { filters, diagnostics } = parseFilterFile('f', 'FILTER: x\ns/a/b/\ns/(/b/\ns/c/d/\n');
  expect(filters[0]?.jobs.map(({ line }) => line)).toEqual([2, 4]);
  expect(diagnostics).toMatchObject([{ severity: 'warning', line: 3, excerpt: 's/(/b/' }]);
});

test('a misspelt heading gets a suggestion', () => {
  const { diagnostics } = parseFilterFile('f', 'FILTER: x\nCLIENT-HEADER-FILTR: y\n');
  expect(diagnostics[0]?.message).toContain('did you mean "CLIENT-HEADER-FILTER:"');
});

test('an external filter is one continued command', () => {
  const { filters } = parseFilterFile('f', 'EXTERNAL-FILTER: x\ntr a b | \\\nsort\n');
  expect(filters[0]?.command).toBe('tr a b | sort');
});

test('the first filter of a kind and name wins, and names keep their case', () => {
  const set = new FilterSet(parseFilterFile('f', 'FILTER: x first\nFILTER: x second\nFILTER: X other\n').filters);
  expect(set.select('filter', ['X', 'missing', 'x']).map(({ description }) => description)).toEqual(['other', 'first']);
});
