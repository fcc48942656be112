import { describe, expect, test } from 'vitest';
import { compileActions } from './actions-compiler.ts';
import { actionsFor, rulesOf } from './test-support/rules.ts';

const everywhere = (...headings: string[]) =>
  actionsFor(rulesOf(headings.map((each) => `${each}\n/\n`).join('')), 'a.test');
const findings = (text: string) => compileActions('my.action', text).diagnostics;

describe('actions', () => {
  test.each([
    ['all start off', ['{}'], []],
    ['the last parameter wins', ['{+hide-user-agent{a}}', '{+hide-user-agent{ b c }}'], ['+hide-user-agent{b c}']],
    ['a minus needs no parameter, and ignores one', ['{+block{a} +redirect{x:y}}', '{-block -redirect{z}}'], []],
    ['a bare block drops an earlier reason', ['{+block{a}}', '{+block}'], ['+block']],
    [
      'values keep the order of first enabling',
      ['{+filter{a} +filter{b}}', '{+filter{a}}'],
      ['+filter{a}', '+filter{b}'],
    ],
    [
      'off and on in one section keeps the place',
      ['{+filter{a} +filter{b}}', '{-filter{a} +filter{a}}'],
      ['+filter{a}', '+filter{b}'],
    ],
    [
      'off and on in two sections moves it',
      ['{+filter{a} +filter{b}}', '{-filter{a}}', '{+filter{a}}'],
      ['+filter{b}', '+filter{a}'],
    ],
    ['-filter clears the list', ['{+filter{a}}', '{-filter +filter{b}}'], ['+filter{b}']],
    ['-filter{*} clears the list', ['{+filter{a} +filter{b}}', '{-filter{*}}'], []],
    ['removing the last value turns the action off', ['{+filter{a}}', '{-filter{a}}'], []],
    ['names ignore case but filter names do not', ['{+FILTER{A}}', '{-filter{a}}'], ['+filter{A}']],
    [
      'crunch-client-header holds one value',
      ['{+crunch-client-header{a} +crunch-client-header{b}}'],
      ['+crunch-client-header{b}'],
    ],
    [
      'other spellings',
      ['{+hide-referer{forge} +prevent-keeping-cookies}'],
      ['+hide-referrer{forge}', '+session-cookies-only'],
    ],
    ['names that 3.0.6 still took', ['{+image +wafer{a=b}}'], ['+handle-as-image', '+send-wafer{a=b}']],
    ['the 3.0.6 header switch, bare', ['{+filter-client-headers}'], ['+filter-client-headers']],
    ['the 3.0.6 header switch, with a name', ['{+filter-server-headers{x}}'], ['+server-header-filter{x}']],
  ])('%s', (_name, headings, expected) => {
    expect(everywhere(...headings)).toEqual(expected);
  });

  test('later files have the last word', () => {
    expect(actionsFor(rulesOf('\n\n{+block +handle-as-image}\n/', '{-block}\n/'), 'a.test')).toEqual([
      '+handle-as-image',
    ]);
  });
});

describe('aliases, as in the 3.0.6 manual', () => {
  const ALIASES = `{{alias}}
+no-jar = +crunch-incoming-cookies +crunch-outgoing-cookies
-no-jar = -crunch-incoming-cookies -crunch-outgoing-cookies
+picture-block = +block +handle-as-image
-picture-block = -block
open-jar = -no-jar -session-cookies-only -filter{content-cookies}
windows-ok = -filter{all-popups} -kill-popups
delicate = -block -filter -no-jar -fast-redirects -hide-referrer -kill-popups -prevent-compression
store = -no-jar windows-ok
ads-ok = -block -filter{banners-by-size} -filter{banners-by-link}
as-text = -filter +content-type-overwrite{text/plain} +force-text-mode -hide-content-disposition
j0 = +no-jar
j1 = -no-jar
`;
  const STRICT = `{+block +no-jar +session-cookies-only +kill-popups +prevent-compression +fast-redirects{simple-check} \\
+hide-referrer{forge} +hide-content-disposition{block} +filter{all-popups} +filter{content-cookies} \\
+filter{banners-by-size} +filter{banners-by-link}}\n/\n`;
  const after = (heading: string) => actionsFor(rulesOf(`${ALIASES}${STRICT}${heading}\n/\n`), 'a.test');
  const switchedOff = (heading: string) => after('{}').filter((action) => !after(heading).includes(action));
  const COOKIES = ['+crunch-incoming-cookies', '+crunch-outgoing-cookies'];

  test.each([
    ['{-no-jar}', COOKIES],
    ['{j1}', COOKIES],
    ['{j1 j0}', []],
    ['{-picture-block}', ['+block']],
    ['{open-jar}', [...COOKIES, '+filter{content-cookies}', '+session-cookies-only']],
    ['{windows-ok}', ['+filter{all-popups}', '+kill-popups']],
    ['{ STORE }', [...COOKIES, '+filter{all-popups}', '+kill-popups']],
    ['{ads-ok}', ['+block', '+filter{banners-by-size}', '+filter{banners-by-link}']],
  ])('%s switches off %j', (heading, expected) => {
    expect(switchedOff(heading)).toEqual(expected);
  });

  test('an alias for fragile sites leaves little on', () => {
    expect(after('{delicate}')).toEqual(['+hide-content-disposition{block}', '+session-cookies-only']);
  });

  test('an alias can enable actions, with parameters', () => {
    expect(after('{delicate +picture-block as-text}')).toEqual([
      '+block',
      '+content-type-overwrite{text/plain}',
      '+force-text-mode',
      '+handle-as-image',
      '+session-cookies-only',
    ]);
  });

  test('an alias holds in its own file only, and the sign is part of its name', () => {
    expect(() => rulesOf(ALIASES, '{delicate}\n/')).toThrow('unknown action or alias "delicate"');
    expect(() => rulesOf(`${ALIASES}{+delicate}\n/`)).toThrow('did you mean "delicate"');
  });

  test('a built-in beats an alias, but a retired name does not', () => {
    const rules = rulesOf('{{alias}}\n+block = +kill-popups\n+image = +force-text-mode\n{+block +image}\n/');
    expect(actionsFor(rules, 'a.test')).toEqual(['+block', '+force-text-mode']);
  });

  test('aliases nest 100 deep, and no deeper', () => {
    const chain = (length: number) => Array.from({ length }, (_, at) => `a${at + 1} = a${at} a${at}\n`).join('');
    const file = (depth: number) => `{{alias}}\na0 = +filter{x}\n${chain(depth - 1)}{a${depth - 1}}\n/`;
    expect(actionsFor(rulesOf(file(100)), 'a.test')).toEqual(['+filter{x}']);
    expect(findings(file(5000))).toMatchObject([
      { severity: 'error', line: 102, message: 'aliases nest over 100 deep' },
    ]);
  });
});

describe('findings', () => {
  test.each([
    ['{+blok}', 1, 'did you mean "+block"'],
    ['{block}', 1, 'needs "+" or "-"'],
    ['{ \\\n+block \\\n+filtr{x} \\\n}', 3, 'did you mean "+filter"'],
    ['{+block', 1, 'does not end with "}"'],
    ['{+block{a}', 1, 'lacks its closing'],
    ['{+block {a}}', 1, 'no space between'],
    ['{+filter}', 1, 'needs a parameter'],
    ['a.test\n{+block}', 1, 'needs a heading'],
    ['{+block}\n/(', 2, 'not a usable regular expression'],
    ['{+block}\n<::1>x', 2, 'may follow ">"'],
    ['{{alias}}\nname', 2, 'name = actions'],
    ['{{alias}}\nloop = loop', 2, 'unknown action or alias'],
    ['{{aliases}}', 1, 'double braces'],
  ])('%j is an error on line %i', (text, line, cause) => {
    const excerpt = text.split('\n')[line - 1];
    expect(findings(text)).toEqual([
      { severity: 'error', file: 'my.action', line, excerpt, message: expect.stringContaining(cause) },
    ]);
  });

  test('all errors are listed at once', () => {
    expect(findings('{+a +b}\n/(\n{+c}\n').map(({ line }) => line)).toEqual([1, 1, 2, 3]);
  });

  test.each([
    ['{+deanimate-gifs{middle}}', 'first, last'],
    ['{+forward-override{forward-socks5 :1 .}}', 'not host[:port]'],
    ['{+redirect{s@(@x@}}', 'bad parameter'],
    ['{+limit-connect{https}}', 'list of ports'],
    ['{+block}\nads\\.a\\.test\nb\\.test', 'ads.a.test (and 1 more like it)'],
    ['{+block}\nhttp://a.test/x', 'write a.test/x'],
    ['{+block}\na.test:http', '"http" is not a port'],
    ['{+block}\n192.168.0.0/16', 'write 192.168.*.*'],
    ['{+block}\n[2001:db8::1]', 'angle brackets'],
    ['{+block}\n||a.test^', 'no host name contains "|"'],
  ])('%j loads with one warning', (text, cause) => {
    expect(findings(text)).toMatchObject([{ severity: 'warning', message: expect.stringContaining(cause) }]);
  });

  test('settings, descriptions and empty sections load', () => {
    const file = compileActions('f', '{{settings}}\nfor-privoxy-version=3.0\n{{description}}\nMine\n{+block}\n{}\n');
    expect(file).toMatchObject({ version: '3.0', description: 'Mine', diagnostics: [] });
    expect(file.sections).toHaveLength(2);
  });
});
