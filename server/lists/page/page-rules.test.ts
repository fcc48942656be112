import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type RegexGuard, unguarded } from '../../../shared/rules/regex-guard.ts';
import { parseTypedUrl } from '../../../shared/rules/target.ts';
import { PageRuleCollector } from './collector.ts';
import { PageRules } from './page-rules.ts';

const PLACE = { list: 0, line: 1, isTrusted: false, blocksTunnels: false };
const ALL_HIDING = { isGenericOn: true, isSpecificOn: true };

function load(lines: string[], url = 'www.a.test', hiding = ALL_HIDING, guard: RegexGuard = unguarded) {
  const collector = new PageRuleCollector();
  const reasons = lines.map((text, at) => collector.add(text, { ...PLACE, line: at + 1 }));
  const bytes = collector.finish();
  const target = parseTypedUrl(url);
  if (!bytes || !target) return { reasons, lines: undefined, css: undefined };
  const pages = new PageRules(bytes, ['list'], guard);
  const selection = pages.select(target, hiding);
  return { reasons, lines: selection.rules.map(({ line }) => line), ...pages.additionsFor(selection) };
}

test.each([
  ['a.test', ['a.test', 'www.A.test.:8080'], ['ba.test', 'a.test.org']],
  ['a.*', ['a.com', 'www.a.co.uk', 'a.github.io'], ['a.b.com', 'ba.com']],
  ['www.a.*', ['www.a.org'], ['a.org']],
  ['a.test,~b.a.test', ['c.a.test'], ['b.a.test', 'c.b.a.test']],
  ['a.*, ~a.org', ['a.com'], ['a.org']],
  ['*', ['any.test', '10.0.0.1'], []],
  ['*,~a.test', ['b.test'], ['a.test']],
  ['/^a\\d{1,2}\\.test$/,b.test', ['a12.test', 'b.test'], ['a123.test']],
  ['test,~/^www\\./', ['a.test'], ['www.a.test']],
  ['a.test/news', ['www.a.test/news/1'], ['a.test/', 'b.test/news']],
  ['/^a\\.test\\/\\d+/', ['a.test/12'], ['a.test/x', 'a.test.org/1']],
  ['Münze.test,züri.*', ['xn--mnze-0ra.test', 'züri.ch'], ['munze.test']],
  ['10.0.0.1,[::1]', ['10.0.0.1', '[::1]'], ['10.0.0.2']],
  ['no good,a.test', ['a.test'], ['good']],
])('a rule for %s holds on %j and not on %j', (sites, on, off) => {
  const holds = (url: string) => load([`${sites}##.x`], url).lines?.length === 1;
  expect([...on, ...off].filter(holds)).toEqual(on);
});

test.each([
  ['^a+\\.test$', [1]],
  // To PCRE these are a bell and plain text, and quick.
  ['^(\\a|a)+\\.test$', []],
  ['^\\Q?(a+)+\\.test$', []],
])('the sites /%s/ are matched under the time limit unless that is surely quick', (source, lines) => {
  const timedOut: RegexGuard = () => undefined;
  expect(load([`/${source}/##.x`], `${'a'.repeat(60)}.test`, ALL_HIDING, timedOut).lines).toEqual(lines);
});

test.each([
  ['##div>a[href="x"]', "#@#div > a[href='x']"],
  ['##p:style(color: red)', '#@$#p { color: red }'],
  ['##div > p:has-text(a):upward(1)', '#@?#div>p:contains("a"):nth-ancestor(1)'],
  ['##+js(aopr, x)', "#@#+js(abort-on-property-read.js, 'x')"],
  ['##+js(aopr, x)', '#@#+js()'],
  ["#%#//scriptlet('abort-on-property-read', 'x')", '#@#+js(aopr, x)'],
  ['##^script:has-text(a)', '#@#^script:has-text(a)'],
  ['##^responseheader(refresh)', '#@#^responseheader(Refresh)'],
  ['##^responseheader(refresh)', '#@#^responseheader()'],
])('%s is lifted by %s', (rule, exception) => {
  const linesWith = (sites: string) => load([`a.test${rule}`, sites + exception]).lines;
  expect(['other.test', 'www.a.test', ''].map(linesWith)).toEqual([[1], [], []]);
});

test('an exception lifts only its own kind, and a rule that stands twice counts once', () => {
  expect(load(['a.test##^p', 'a.test##+js(aopr, x)', 'a.test#@#p', 'a.*##+js(aopr,x)']).lines).toEqual([1, 2]);
});

test('the common sheet holds only the generic rules that no site lifts', () => {
  const lines = ['##.firm', '##.soft', 'b.test#@#.soft', '~a.test##.away', '##.never', '#@#.never'];
  expect(load(lines)).toMatchObject({
    commonCss: '@layer privet{.firm{display:none!important}}',
    css: '@layer privet{.soft{display:none!important}}',
  });
  expect(load(lines, 'b.test').css).toBe('@layer privet{.away{display:none!important}}');
});

test('exceptions to hiding leave scriptlets and HTML filters on', () => {
  const lines = [
    '##.x',
    ...['.y', 'p:style(top:0)', 'p:remove()', '+js(aopr, x)', '^p'].map((body) => `a.test##${body}`),
  ];
  const off = { isGenericOn: false, isSpecificOn: false };
  expect(load(lines, 'a.test', off)).toMatchObject({ lines: [5, 6], css: '', commonCss: '' });
});

test.each([
  ['##p:has-text(a)', 'without a site'],
  ['~a.test##p:style(top:0)', 'without a site'],
  ['##+js(aopr, x)', 'without a site'],
  ['##^script', 'without a site'],
  ['no good##.x', 'sites in front'],
  [',##.x', 'sites in front'],
  ['a.test,~no good##.x', 'sites in front'],
  ['/(/##.x', 'regular expression'],
  ['a.test##', 'selector is missing'],
  ['a.test###1a', 'not valid CSS'],
  ['a.test##img[width=300]', 'not valid CSS'],
  ['a.test##u\\72 l(")', 'not valid CSS'],
  ['a.test##> p', 'combinator'],
  ['a.test##p >', 'combinator'],
  ['a.test##p:shiny', ':shiny is unknown'],
  ['a.test#?#:-abp-properties(width: 1px;)', ':-abp-properties is unknown'],
  ['a.test##p:has-text(a', 'not closed'],
  ['a.test##p:has-text()', 'lacks its argument'],
  ['a.test##p:has-text(/a**/)', 'regular expression'],
  ['a.test##p:has-text(a)::before', 'pseudo-element'],
  ['a.test##p:upward(0)', '1 to 255'],
  ['a.test##p:remove() b', 'must come last'],
  ['a.test##p:is(:has-text(a))', 'cannot hold'],
  ['a.test##p:style(background: URL(x))', 'could load'],
  ['a.test##p:style(background: image-set("x" 1x))', 'could load'],
  ['a.test##p:style(background: u\\72l(x))', 'could load'],
  ['a.test##p:style(top:0} b{top:0)', 'beyond its rule'],
  ['a.test##p:style(content: ")', 'beyond its rule'],
  ['a.test##^p:xpath(..)', 'cannot use :xpath'],
  ['a.test##^p:hover', 'cannot use :hover'],
  ['a.test##^responseheader(content-security-policy)', 'may not remove'],
  ['a.test#%#alert(1)', 'code of its own'],
  ['a.test#$#log hello', 'snippets'],
])('%s is skipped', (line, reason) => {
  expect(load([line]).reasons).toEqual([expect.stringContaining(reason)]);
});

test('whatever a rule holds, reading it does not throw, and its style stays in its rule', () => {
  const parts =
    'p .a [b="< "] é > , + :has( :not( :has-text( :style( :upward( :remove() top:0 ) ( { } ; \\ / " ^ *'.split(' ');
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...parts, ' '), { maxLength: 7 }), (chosen) => {
      const { css = '' } = load([`a.test##${chosen.join('')}`]);
      expect(css).toMatch(/^(@layer privet\{[^{}]+\{[^{}]+\}\})?$/);
      expect(css).not.toMatch(/<|[^ -~]/);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
