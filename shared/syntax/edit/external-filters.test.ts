import { expect, test } from 'vitest';
import { addsOrChangesExternalFilter } from './external-filters.ts';

const PLAIN = 'FILTER: plain\ns/a/b/\n';
const EXTERNAL = 'EXTERNAL-FILTER: copy Copies.\ncat\n';

test.each([
  ['a new filter', PLAIN, PLAIN + EXTERNAL],
  ['a heading with no command yet', PLAIN, `${PLAIN}EXTERNAL-FILTER: copy\n`],
  ['a keyword split over two lines', '', 'EXTERNAL-\\\nFILTER: copy\ncat\n'],
  ['another command', EXTERNAL, EXTERNAL.replace('cat', 'tac')],
  ['another name', EXTERNAL, EXTERNAL.replace('copy', 'other')],
  ['a command continued into the next line', `${EXTERNAL}more\n`, `${EXTERNAL.replace('cat', 'cat #\\')}more\n`],
  ['a second line that becomes the command', `${EXTERNAL}tac\n`, `${EXTERNAL.replace('cat', '#cat')}tac\n`],
  ['a job that becomes the command', `EXTERNAL-FILTER: copy\n${PLAIN}`, 'EXTERNAL-FILTER: copy\ns/a/b/\n'],
  ['a filter that changes its kind', PLAIN, `EXTERNAL-${PLAIN}`],
  ['a hidden namesake that comes to the front', `${EXTERNAL}EXTERNAL-FILTER: copy\ntac`, 'EXTERNAL-FILTER: copy\ntac'],
])('notices %s', (_, before, after) => {
  expect(addsOrChangesExternalFilter(before, after)).toBe(true);
});

test.each([
  ['other filters to change', EXTERNAL + PLAIN, `FILTER: new\ns/x/y/\n${EXTERNAL}`],
  ['comments and descriptions to change', EXTERNAL, 'EXTERNAL-FILTER: copy Other words.\r\n# why\r\n cat # so\r\n'],
  ['an external filter to be removed', EXTERNAL + PLAIN, PLAIN],
])('allows %s', (_, before, after) => {
  expect(addsOrChangesExternalFilter(before, after)).toBe(false);
});
