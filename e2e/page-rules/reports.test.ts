import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { openBrowser } from '../support/browser.ts';
import { type EverySite, startEverySite } from '../support/lists.ts';
import { type Privet, runPrivet, startPrivet } from '../support/privet.ts';

const LIST = `! Title: Mine
##.one
##.two
news.test##p:has-text(Ad)
news.test##^script:has-text(advert)
news.test##^responseheader(refresh)
news.test#@#.two
@@||quiet.news.test^$elemhide
@@||free.news.test^$document
news.test>>##+js(aopr, framed)
slow.test##^script:has-text(/^(a+)+$/)
whole.test##^b:upward(p)
`;
const ACTIONS = `{{alias}}
fragile = -block -filter
{fragile}
shop.news.test
{+filter{greedy} +filter{modest} +external-filter{program}}
waits.test`;
const FILTERS = `FILTER: modest
s/a/b/
FILTER: greedy
s/<b>.*<.b>//s
EXTERNAL-FILTER: program
cat`;
const HTML = { 'Content-Type': 'text/html' };
const PAGE = '<!doctype html><script>advert()</script><p>Story';
const RULES = [
  { kind: 'procedural', file: 'Mine', line: 4, text: '##p:has-text(Ad)' },
  { kind: 'html', file: 'Mine', line: 5, text: '##^script:has-text(advert)' },
  { kind: 'header', file: 'Mine', line: 6, text: '##^responseheader(refresh)' },
];
const REPORT = {
  rules: RULES,
  generic: [{ file: 'Mine', count: 1 }],
  lifted: [{ rule: { kind: 'hide', file: 'Mine', line: 3, text: '##.two' }, by: { file: 'Mine', line: 7 } }],
};

let sites: EverySite;
let privet: Privet;

beforeAll(async () => {
  const page = { headers: { ...HTML, Refresh: '9', 'Content-Encoding': 'gzip' }, body: gzipSync(PAGE) };
  sites = await startEverySite({ 'http://news.test/': page, 'http://shop.news.test/': page });
  privet = await startPrivet({
    config: `${sites.forward}blocklist a\nenable-external-filters 1\nenable-remote-toggle 1\nno-element-hiding my.news.test`,
    files: { a: LIST },
    actions: ACTIONS,
    filters: FILTERS,
  });
});

async function trace(url: string, headers: string[] = []) {
  return (await privet.api('POST', '/api/trace', { url, headers })).json;
}

test('a page loses an element and a header, and the log and the tracer name its rules', async () => {
  const { text, headers } = await privet.ask('http://news.test/');
  expect(text.replace(/<style>.*<\/script>(?=<p>)/s, '')).toBe('<!doctype html><p>Story');
  expect(text).not.toContain('advert');
  expect(headers.refresh).toBeUndefined();
  expect((await trace('news.test')).pageRules).toEqual(REPORT);
  await expect.poll(async () => (await privet.api('GET', '/api/log')).json.rows[0]?.pageRules).toEqual(REPORT);
});

test('a fragile page is left as it is', async () => {
  const { headers, body } = await privet.ask('http://shop.news.test/');
  expect([headers.refresh, body]).toEqual(['9', gzipSync(PAGE)]);
});

test.each([
  ['shop.news.test', 'fragile', []],
  ['my.news.test', 'no-element-hiding', []],
  ['free.news.test', '$document', []],
  ['https://news.test/', 'not inspected', []],
  ['quiet.news.test', '$elemhide', RULES.slice(1)],
])('the tracer says why %s lacks rules', async (url, cause, rules) => {
  expect((await trace(url)).pageRules).toEqual({ off: expect.stringContaining(cause), rules, generic: [], lifted: [] });
});

test.each([
  ['iframe', [10]],
  ['document', []],
])("an %s that comes from a site gets the rules for that site's frames: %j", async (destination, lines) => {
  const { pageRules } = await trace('player.test', [
    `Sec-Fetch-Dest: ${destination}`,
    'Referer: http://www.news.test/',
  ]);
  expect(pageRules.rules.map(({ line }: { line: number }) => line)).toEqual(lines);
});

test('an expression that runs away counts as not matching, and is named', async () => {
  const script = `<script>${'a'.repeat(60)}!</script>`;
  sites.pages['http://slow.test/'] = { headers: HTML, body: `<!doctype html>${script}` };
  expect((await privet.ask('http://slow.test/')).text).toContain(script);
  await expect.poll(privet.output).toContain('Mine:11: this expression took too long');
});

test('the tracer names the filters that make a page wait', async () => {
  const file = join(privet.folder, 'user.filter');
  expect((await trace('waits.test')).waitingFilters).toEqual([
    { name: 'greedy', file, line: 4, reason: expect.stringContaining('all the rest') },
    { name: 'program', file, line: 5, reason: expect.stringContaining('whole body') },
  ]);
  expect((await trace('whole.test')).waitingFilters).toMatchObject([{ file: 'Mine', line: 12 }]);
  expect((await trace('news.test')).waitingFilters).toEqual([]);
});

test('so does the command, with the page rules', async () => {
  const headers = ['--header', 'Sec-Fetch-Dest: iframe', '--header', 'Referer: http://news.test/'];
  const { stdout } = await runPrivet(['trace', '--config', join(privet.folder, 'config'), ...headers, 'waits.test']);
  expect(stdout).toContain('user.filter:4  greedy: ');
  expect(stdout).toContain('Page rules:\n  list Mine:10  ##+js(aopr, framed)\n  list Mine  2 generic hiding rules');
});

test('the app shows them in the tracer and the log', async () => {
  await privet.ask('http://news.test/');
  const { page } = await openBrowser();
  await page.goto(`${privet.url}/trace?url=news.test`);
  expect(await page.getByRole('listitem').filter({ hasText: '##p:has-text(Ad)' }).innerText()).toMatch(/Mine\D+4/);
  await page.goto(`${privet.url}/trace?url=waits.test`);
  expect(await page.getByRole('note').innerText()).toContain('greedy (user.filter:4)');
  await page.goto(`${privet.url}/log`);
  await page.getByText('news.test').first().click();
  await page.getByRole('dialog').getByText('1 generic hiding rule').waitFor();
});

test('a pause turns them off, and the tracer says so', async () => {
  await privet.api('PUT', '/api/filtering', { isOn: false });
  expect((await trace('news.test')).pageRules).toMatchObject({ off: expect.stringContaining('paused'), rules: [] });
  expect((await privet.ask('http://news.test/')).body).toEqual(gzipSync(PAGE));
});
