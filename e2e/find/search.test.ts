// Searches for what broke a page, with Chromium as the user's browser and the page's own verdict as the answer.
import { beforeEach, expect, test } from 'vitest';
import type { SearchState } from '../../shared/api/find.ts';
import { openBrowser } from '../support/browser.ts';
import { authorityOf } from '../support/inspected.ts';
import { openApp } from '../support/page-checks.ts';
import { startEditable } from '../support/privet.ts';
import { startWholeWeb } from '../support/whole-web.ts';

const SHOP = 'https://shop.test/';
const PARTS = Array.from({ length: 50 }, (_, at) => `part${at}`);
const KEPT_FOR_A_YEAR = { 'Cache-Control': 'max-age=31536000', ETag: '"1"' };
const PAGE = `<!doctype html><title>Shop</title><script>window.loaded = []; window.till = true</script>
  <button class="pay-now">Pay</button><p class="promo">Buy</p><p id="basket">Basket</p><p>total: 12</p>
  ${PARTS.map((name) => `<script src="https://cdn.test/${name}/main.js"></script>`).join('')}
  <script src="/app.js?v=1"></script>`;

const web = await startWholeWeb(['shop.test', 'cdn.test', 'news.test'], (url) => {
  const { pathname, search } = new URL(url);
  if (pathname === '/') return { headers: { 'Content-Type': 'text/html', 'Set-Cookie': 'basket=1' }, body: PAGE };
  const headers = { 'Content-Type': 'text/javascript', ...KEPT_FOR_A_YEAR };
  return { headers, body: `loaded.push('${pathname.split('/')[1]}${search}')` };
});
const INSPECT = '{ +https-inspection }\n/\n';
const privet = await startEditable({
  config: `forward / ${web.parent}\nca-directory .\ntrusted-cas-file web.pem\nblocklist ads.txt`,
  actions: INSPECT,
  filters: "FILTER: sums\ns/total/t0tal/\nFILTER: names\ns/app\\.js\\?v=1'/renamed'/\nFILTER: idle\ns/absent//\n",
  files: { 'web.pem': web.issuer, 'ads.txt': '', 'user.list': '' },
});
await authorityOf(privet);
const { context, page: shop } = await openBrowser({ proxyPort: privet.port, ignoreHTTPSErrors: true });

const loaded = () => shop.evaluate<string[]>('loaded');
const has = (name: string) => async () => (await loaded()).includes(name);
const searches = async (): Promise<SearchState[]> => (await privet.api('GET', '/api/find')).json.searches;

const devTools = await context.newCDPSession(shop);
const reloadHard = () => Promise.all([shop.waitForEvent('load'), devTools.send('Page.reload', { ignoreCache: true })]);

let plantings = 0;
/** Has these rules in force, and a marker rule by which it can tell. */
async function plant(actions: string, list = '') {
  const mark = `mark${++plantings}`;
  privet.write('user.action', `${INSPECT}${actions}\n{ +block }\n${mark}.test\n`);
  privet.write('ads.txt', `[Adblock Plus 2.0]\n${list}\n||list.${mark}.test^\n`);
  const isBlocked = async (host: string) => (await privet.ask(`http://${host}.test/`)).status === 403;
  await expect.poll(async () => (await isBlocked(mark)) && (await isBlocked(`list.${mark}`))).toBe(true);
}

async function search(works: () => Promise<boolean>): Promise<SearchState> {
  let state: SearchState = (await privet.api('POST', '/api/find', { url: SHOP })).json;
  while (state.answersLeft !== 0 && state.stage !== 'broken-anyway') {
    await shop.goto(SHOP);
    // As a user would, who reloads with Shift only when told to.
    if ((await searches())[0]?.mayUseCache) await reloadHard();
    const answer = (await works()) ? 'works' : 'broken';
    const reply = await privet.api('POST', '/api/find/answer', { id: state.id, round: state.answers, answer });
    expect(reply.status).toBe(200);
    state = reply.json;
  }
  return state;
}

/** Also sees that the exceptions mend the page, and that taking them back restores the files. */
async function find(works: () => Promise<boolean>) {
  const files = () => [privet.read('user.action'), privet.read('user.list')];
  const before = files();
  const { id, stage, culprits } = await search(works);
  expect([stage, files()]).toEqual(['found', before]);
  expect((await privet.api('POST', '/api/find/exceptions', { id })).status).toBe(200);
  await shop.goto(SHOP);
  expect([await works(), await searches()]).toEqual([true, []]);
  expect((await privet.api('DELETE', `/api/find/exceptions?id=${id}`)).status).toBe(200);
  expect(files()).toEqual(before);
  return culprits.map(({ file, line, exception }) => [`${file.split('/').at(-1)}:${line}`, exception.text]).sort();
}

beforeEach(async () => {
  await devTools.send('Network.clearBrowserCache');
  await context.clearCookies();
});

test('one breaking rule among fifty is found in the app, by keyboard, and mended with undo', {
  timeout: 120_000,
}, async () => {
  await plant(`{ +block{Planted.} }\n${PARTS.map((name) => `/${name}/`).join('\n')}`);
  const before = privet.read('user.action');
  await shop.goto(SHOP);
  const { page, expectClean } = await openApp(privet);
  const press = (name: string) => page.getByRole('button', { name }).press('Enter');
  await page.goto('/log?view=pages');
  await page.locator('summary', { hasText: 'shop.test/' }).first().press('Enter');
  await page.getByRole('link', { name: 'This site is broken' }).first().press('Enter');
  await page.getByRole('button', { name: 'Start the search' }).waitFor();
  await expectClean();
  await press('Start the search');

  let answers = 0;
  while (!(await page.getByText('This broke the page').isVisible())) {
    await page.getByText('Waiting for 127.0.0.1').waitFor();
    await shop.reload();
    await page.getByText('Privet has seen the page load.').waitFor();
    if (answers === 0) {
      await page.getByText('reload with Shift').waitFor();
      await reloadHard();
      await page.getByText('reload with Shift').waitFor({ state: 'hidden' });
    }
    if (answers === 1) await expectClean();
    await press((await has('part37')()) ? 'It works' : 'Still broken');
    await page.getByText(new RegExp(`^${++answers} answers? given`)).waitFor();
  }
  expect(answers).toBeLessThanOrEqual(8);
  await page.getByRole('link', { name: 'user.action:41' }).waitFor();
  await expectClean();

  await press('Add the exception');
  await page.getByText('Mended shop.test in user.action.').waitFor();
  expect(privet.read('user.action')).toBe(`${before}\n{ -block }\ncdn.test/part37/main\\.js(\\?|$)\n`);
  await shop.reload();
  expect(await loaded()).toEqual(['part37', 'app.js?v=1']);
  await press('Undo');
  await expect.poll(() => privet.read('user.action')).toBe(before);
});

test("two culprits, a list's block and a generic hiding rule, are both found", async () => {
  const unused = PARTS.map((name) => `##.advert-${name}`).join('\n');
  await plant('{ +block }\n/part1/', `/part2/*\n/part3/*\n##.promo\n##.pay-now\nshop.test###basket\n${unused}`);
  expect(await find(async () => (await has('part3')()) && (await shop.isVisible('.pay-now')))).toEqual([
    ['ads.txt:3', '@@||cdn.test/part3/main.js^$domain=shop.test'],
    ['ads.txt:5', 'shop.test#@#.pay-now'],
  ]);
});

test("a list's block of many addresses is lifted for their host, on that site alone", async () => {
  await plant('', '/part3\\d/');
  expect(await find(has('part31'))).toEqual([['ads.txt:2', '@@||cdn.test^$domain=shop.test']]);
});

test.each([
  ['a scriptlet', 'shop.test##+js(set, till, false)', 'till', 'shop.test#@#+js(set, till, false)'],
  ['an HTML filter', 'shop.test##^#basket', "document.getElementById('basket')", 'shop.test#@#^#basket'],
  [
    'a removed parameter',
    '/app.js$script,removeparam=v',
    "loaded.includes('app.js?v=1')",
    '@@||shop.test/app.js^$removeparam',
  ],
])('%s is found', async (_what, rule, check, exception) => {
  await plant('', `${rule}\nshop.test##.promo`);
  expect(await find(() => shop.evaluate(`Boolean(${check})`))).toEqual([['ads.txt:2', exception]]);
});

test('a filter is found although the browser keeps its result for a year', async () => {
  await plant('{ +filter{sums} +filter{idle} }\n/\n{ +filter{names} }\nshop.test');
  await shop.goto(SHOP);
  expect(await has('renamed')()).toBe(true);
  expect(await find(has('app.js?v=1'))).toEqual([['user.action:6', '{ -filter{names} }\nshop.test']]);
});

test('cookies that are kept back both ways are one culprit', async () => {
  await plant('{ +crunch-incoming-cookies +crunch-outgoing-cookies +hide-user-agent{x} }\n/');
  const getsCookie = async () => {
    const cookies = await context.cookies();
    await context.clearCookies();
    return cookies.length > 0;
  };
  const exception = '{ -crunch-incoming-cookies -crunch-outgoing-cookies }\nshop.test';
  expect(await find(getsCookie)).toEqual([['user.action:4', exception]]);
});

test('inspection itself is found', async () => {
  await plant('{ +block }\n/part1/');
  const seesOwnCertificate = async () => (await (await shop.reload())?.securityDetails())?.issuer === 'Test authority';
  expect(await find(seesOwnCertificate)).toEqual([['user.action:2', '{ -https-inspection }\nshop.test']]);
});

test('without inspection, the block of a whole host is found', async () => {
  await plant('{ -https-inspection }\n/\n{ +block }\ncdn.test');
  expect(await find(has('part0'))).toEqual([['user.action:6', '{ -block }\ncdn.test']]);
});

test('a page that is broken without Privet too is said to be so', async () => {
  await plant('{ +block }\n/part1/');
  expect(await search(has('missing'))).toMatchObject({ stage: 'broken-anyway', answers: 2, culprits: [] });
});

test('a search holds for one site and one client, takes no blind answer, and leaves nothing behind', async () => {
  await plant('{ +block }\n/part1/');
  const { id } = (await privet.api('POST', '/api/find', { url: SHOP })).json;
  expect((await privet.api('POST', '/api/find/answer', { id, round: 0, answer: 'works' })).status).toBe(409);
  const isLetThrough = async (url: string) => {
    await shop.goto(url);
    return has('part1')();
  };
  expect([await isLetThrough(SHOP), await isLetThrough('https://news.test/')]).toEqual([true, false]);
  const ask = (localAddress: string) =>
    privet.ask('http://cdn.test/part1/', { headers: { Referer: SHOP }, localAddress });
  expect([(await ask('127.0.0.1')).status, (await ask('127.0.0.2')).status]).toEqual([200, 403]);
  await privet.api('DELETE', `/api/find?id=${id}`);
  expect([await isLetThrough(SHOP), await searches()]).toEqual([false, []]);
});
