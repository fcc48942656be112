import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Glob, NO_MATCH } from './glob.ts';
import { studyRule } from './study-rule.ts';
import { privetWith } from './test-support/privet-side.ts';

test.each([
  ['||a.test^$made-up', 'the option made-up is unknown'],
  ['||a.test^$script=1', 'the option script takes no value'],
  ['||a.test^$~important', 'the option important cannot be negated'],
  ['@@||a.test^$important', 'an exception cannot be important'],
  ['||a.test^$domain=', 'its list of domains is empty'],
  ['||a.test^$domain=a b', 'it names something that is no domain'],
  ['||a.test^$method=fetch', 'the method fetch is unknown'],
  ['||a.test^$denyallow=b.test', 'denyallow needs domain'],
  ['||a.test/A$match-case', 'match-case needs a regular expression'],
  ['/a(/', 'its regular expression is not valid'],
  ['||a.test/#top', 'a proxy never sees the part of a URL behind "#"'],
  ['||a.test^$csp=img-src *; report-uri /a', 'a list may not have reports sent'],
  ['||a.test^$script,csp=img-src *', 'csp does not go with that type'],
  ['||a.test^$csp=a,removeparam=b', 'csp and removeparam cannot be combined'],
  ['||a.test^$redirect-rule=made-up.js', 'there is no stand-in named made-up.js'],
  ['||a.test^$replace=/a/b/', 'it runs only from a list that you trust'],
  ['||a.test^$urlskip=?to', 'it runs only from a list that you trust'],
  ['||a.test^$uritransform=/a/b/', 'it runs only from a list that you trust'],
  ['*$popup,3p,domain=a.test', 'a proxy cannot tell a pop-up by its type alone'],
  ['||a.test^$popunder', 'a proxy cannot tell a pop-under'],
  ['//', 'it would match nearly every URL'],
  ['*****', 'it would match nearly every URL'],
  ['/a$/$script', undefined],
  [`||a.test^$csp="default-src 'self',img-src",3p`, undefined],
  ['@@||a.test^$replace', undefined],
])('%s is skipped: %s', (rule, reason) => {
  expect(privetWith([rule], { isTrusted: false }).skipped).toEqual([reason]);
});

test.each([String.raw`\Q(a+)+\E$`, '[^](a+)+[x]$', '[[:alpha:](a+)+]$', '(a+)+$'])(
  'the expression %s runs under the guard',
  (pattern) => {
    expect(studyRule({ pattern, regexFlags: '', types: 1 }).safeLength).toBeLessThan(30);
  },
);

test('no line makes reading or matching throw', () => {
  const pieces =
    String.raw`@@ || | a.test / * ^ $ , = ~ \ ( ) ' ü # ? domain= removeparam= replace=/ urlskip= csp= header=
    uritransform=/ ipaddress= redirect= doc badfilter`.split(/\s+/);
  const line = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 9 }).map((parts) => parts.join(''));
  const lines = fc.sample(
    fc.oneof(
      line,
      line.map((text) => `*$${text}`),
    ),
    { seed: 14, numRuns: 3000 },
  );
  const { skipped, fateOf } = privetWith(lines);
  expect(skipped.filter((reason) => reason === undefined).length).toBeGreaterThan(300);
  const response = { headers: { a: 'b' }, address: '::1' };
  for (const text of lines.filter((each, at) => !skipped[at] && each.includes('='))) {
    privetWith([text]).fateOf({
      url: 'http://a.test/?a=%&b',
      page: 'http://b.test/',
      type: 'image',
      method: 'GET',
      response,
    });
  }
  expect(fateOf({ url: 'http://a.test/?a', page: '', type: 'main_frame', method: 'GET' })).toHaveProperty('isBlocked');
});

test('a pattern matches as the regular expression that it stands for', () => {
  const text = (pieces: string[]) =>
    fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => parts.join(''));
  const starts = { '': '', '|': '^', '||': '^http://(?=[^/])([^/]*\\.(?=[^/]))?' };
  const start = fc.constantFrom(...(Object.keys(starts) as (keyof typeof starts)[]));
  const glob = text(['a', 'b', '.', '/', '*', '^a', 'http://']).map((body) => `a${body}`);
  const property = fc.property(
    start,
    glob,
    fc.constantFrom('', '^', '|'),
    text(['a', 'b', '.', '/', '?']),
    (opening, body, end, path) => {
      const source = (body + end)
        .replaceAll('.', '\\.')
        .replace('|', '$')
        .replaceAll('*', '.*')
        .replaceAll('^', '([/?:]|$)');
      const lowerUrl = `http://a.ba.ab/${path}`;
      const found = new Glob(opening + body + end).endIn({ lowerUrl, hostStart: 7, hostEnd: 14 });
      expect(found !== NO_MATCH).toBe(new RegExp(starts[opening] + source).test(lowerUrl));
    },
  );
  fc.assert(property, { seed: 14, numRuns: 3000 });
});
