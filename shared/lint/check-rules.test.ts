import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { unguarded } from '../rules/regex-guard.ts';
import { actionsFor, rulesOf } from '../rules/test-support/rules.ts';
import { runSteps } from '../steps.ts';
import { parseFilterFile } from '../syntax/filter-file.ts';
import { checkRules } from './check-rules.ts';

function check(text: string, filterText = '') {
  return runSteps(
    checkRules({
      rules: rulesOf(text),
      actionsTexts: [{ path: 'a.action', text }],
      filters: parseFilterFile('a.filter', filterText).filters,
      clientTags: ['work'],
      guard: unguarded,
    }),
  );
}

const said = (text: string, filterText?: string) =>
  check(text, filterText).findings.map(({ line, message }) => `${line} ${message}`);

describe('the linter', () => {
  it.each([
    ['{+block}\n/^ads', /^2 .*matches nothing/],
    ['{+block}\n/a$b', /^2 .*matches nothing/],
    ['{+block}\n/my ads', /^2 .*%20/],
    ['{+block}\nb\xc3\xbccher.test', /^2 .*Punycode/],
    ['{+block}\nCLIENT-TAG:^home$', /^2 .*client-specific-tag/],
    ['{+block}\n/(a+)+b', /^2 risky/],
    ['{+block}\na.test\nA.test', /^3 duplicate: line 2/],
    ['{+block}\nwww.a.test/b\n{-block}\n.a.test', /^1 .*overridden.*line 4/],
    ['{+filter{a} +block}\na.test\n{-filter}\n/\n{-block}\na.test', /^1 .*overridden/],
  ])('finds the fault in %j', (text, finding) => {
    expect(said(text)).toEqual([expect.stringMatching(finding)]);
  });

  it.each([
    '{+block}\n/a$\n/a$|/b\n/(ab)+c\n/\\d\n/\\D\nCLIENT-TAG:^work$',
    '{+block}\n.a.test\nb.test\n{-block}\nwww.a.test\n{+block}\n.a.test/x\nb.test',
    '{+block}\n.a.test\n{-block}\na.test',
    '{+block}\na.test.\n{-block}\n.test',
    '{+block}\nTAG:a\n{-block}\n/',
    '{+filter{a}}\na.test\n{+filter{b}}\n/',
    '{+block}\nstandard.Medium\n{-block}\n/',
  ])('has nothing to say about %j', (text) => {
    expect(said(text)).toEqual([]);
  });

  it('finds a filter that is never used and a risky job', () => {
    expect(said('', 'FILTER: a\ns/(a*)*b/c/\nFILTER: a\n')).toEqual([
      expect.stringMatching(/^2 risky/),
      expect.stringMatching(/^3 duplicate.*line 1/),
    ]);
  });

  it('calls a section overridden only where taking it out changes nothing', () => {
    const action = fc.constantFrom('+block', '-block', '+filter{a}', '-filter{a}', '+filter{b}', '-filter');
    const pattern = fc.constantFrom('/', '/x', 'a.test', '.a.test', 'w.a.test/x', 'a.', '*.test', '.test', 'a.test:81');
    const some = (item: fc.Arbitrary<string>) => fc.array(item, { minLength: 1, maxLength: 2 });
    const section = fc.tuple(some(action), some(pattern)).map(([a, p]) => `{${a.join(' ')}}\n${p[0]}\n${p[1] ?? ''}\n`);
    const urls = ['a.test/', 'a.test:81/x', 'w.a.test/x', 'w.a.test/', 'a.other/x', 'b.test/'];
    const outcome = (sections: string[]) => urls.map((url) => actionsFor(rulesOf(sections.join('')), url).toSorted());
    const property = fc.property(fc.array(section, { minLength: 2, maxLength: 4 }), (sections) => {
      for (const { line, message } of check(sections.join('')).findings) {
        if (message.includes('overridden'))
          expect(outcome(sections.toSpliced((line - 1) / 3, 1))).toEqual(outcome(sections));
      }
    });
    fc.assert(property, { seed: 7, numRuns: 200 });
  });
});

describe('expectations', () => {
  const rules = '{+block{No.} +filter{a}}\nads.test\n{+redirect{http://b.test/}}\nold.test\n';

  it('are read whatever their case, spacing and line ends', () => {
    const comments = [
      '#blocked  url=http://ads.test/ # why',
      '# Sticky Actions = +block{No.} +filter{a} -filter{b} -handle-as-image',
      '# URL = ads.test/a?b=c',
      '# Redirected URL = http://old.test/',
      '# Redirect Destination = http://b.test/',
      '# Blocked URL = http://ignored.test/',
      '# Ignore = Yes',
      '# Blocked URL = http://overwritten.test/',
      '# Overwrite condition = http://overwritten.test/',
    ];
    expect(check(rules + comments.join('\r\n'))).toEqual({ findings: [], expectations: { total: 3, met: 3 } });
  });

  it.each([
    ['# Blocked URL = http://a.test/', 'does not get +block'],
    ['# Sticky Actions = -filter{a}\n# URL = http://ads.test/', 'does not get -filter{a}'],
    ['# Sticky Actions = +blok\n# URL = http://ads.test/', '+blok is not an action'],
    ['# URL = http://ads.test/', 'no "Sticky Actions"'],
    ['# Redirected URL = http://old.test/\n# Redirect Destination = http://c.test/', 'redirected to http://b.test/'],
  ])('fail for %j', (comments, cause) => {
    expect(check(rules + comments)).toMatchObject({
      findings: [{ severity: 'error', message: expect.stringContaining(cause) }],
      expectations: { total: 1, met: 0 },
    });
  });
});
