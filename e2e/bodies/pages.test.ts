// What counts as a page, and what Privet's own script does there.

import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { openBrowser } from '../support/browser.ts';
import { startEverySite } from '../support/lists.ts';
import type { Canned } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const BANNER = '<img src="/b.gif" width="468" height="60">';
const PAGE = `<!doctype html><html><head><title>News</title></head><body>${BANNER}`;
const MANY_RULES = Array.from({ length: 3000 }, (_, index) => `##.advert-${index}`).join('\n');

const sites = await startEverySite();
const privet = await startPrivet({
  shipped: true,
  config: `${sites.forward}blocklist a.txt`,
  files: { 'a.txt': `! Ads\n${MANY_RULES}\nnews.test##.sponsor` },
  actions: '{+filter{site-specifics}}\n/\n{-filter}\nfree.test',
});
await privet.api('PUT', '/api/presets/current', { name: 'Advanced' });
let served = 0;

function serve(body: string, headers: Canned['headers'] = { 'Content-Type': 'text/html' }, host = 'news.test') {
  const url = `http://${host}/${served++}`;
  sites.pages[url] = { headers, body };
  return url;
}

const HTML = { 'Content-Type': 'text/html' };
const FETCH = { 'Sec-Fetch-Dest': 'empty', 'Sec-Fetch-Mode': 'cors', Accept: '*/*' };

test.each<[string, string, Canned['headers'], Record<string, string>, string]>([
  ['a page', PAGE, HTML, {}, 'both'],
  ['a page without a type', PAGE, {}, {}, 'both'],
  ['a bare frame', BANNER, HTML, { 'Sec-Fetch-Dest': 'iframe' }, 'both'],
  ["a service worker's navigation", PAGE, HTML, { ...FETCH, 'Sec-Fetch-Mode': 'navigate' }, 'both'],
  ["a page for a service worker's cache", PAGE, HTML, { ...FETCH, Referer: 'http://news.test/sw.js' }, 'both'],
  ['XHTML', PAGE, { 'Content-Type': 'application/xhtml+xml' }, {}, 'markup'],
  ['a fragment for a program', BANNER, HTML, {}, 'markup'],
  ['a fragment for a script', BANNER, HTML, { Accept: '*/*', Referer: 'http://news.test/' }, 'nothing'],
  ['a file that a script reads', PAGE, HTML, FETCH, 'nothing'],
  ['JSON that claims to be HTML', JSON.stringify({ html: BANNER.replaceAll('"', "'") }), HTML, {}, 'nothing'],
  ['a download', PAGE, { ...HTML, 'Content-Disposition': 'attachment' }, {}, 'nothing'],
  ...['text/javascript', 'text/css', 'text/xml', 'text/x-component', 'image/svg+xml', 'application/rss+xml'].map(
    (type): [string, string, Canned['headers'], Record<string, string>, string] => [
      type,
      PAGE,
      { 'Content-Type': type },
      {},
      'nothing',
    ],
  ),
])('%s: %#', async (_name, body, responseHeaders, headers, expected) => {
  const { text } = await privet.ask(serve(body, responseHeaders), { headers });
  const markupOrBoth = text.includes('<script>') ? 'both' : 'markup';
  expect(text === body ? 'nothing' : markupOrBoth).toBe(expected);
  expect(text.includes('send-banner')).toBe(expected !== 'nothing');
});

describe('in a browser', () => {
  let page: Page;
  beforeAll(async () => {
    ({ page } = await openBrowser({ proxyPort: privet.port }));
  });

  const PROBE = `<!doctype html><body oncontextmenu="return false"><script>
    document.cookie = 'a=1';
    document.oncopy = document.body.onselectstart = () => false;
    window.onunload = () => {};
    const isFree = (type) => document.body.dispatchEvent(new Event(type, { bubbles: true, cancelable: true }));
    window.seen = {
      cookie: document.cookie, referrer: document.referrer, hasUnload: window.onunload !== null,
      isFree: ['contextmenu', 'copy', 'selectstart'].map(isFree), canMove: /native/.test(moveTo),
    };</script>`;

  test.each([
    [
      'news.test',
      { cookie: '', referrer: 'http://news.test/', hasUnload: false, isFree: [true, true, true], canMove: false },
    ],
    [
      'free.test',
      { cookie: 'a=1', referrer: 'http://other.test/', hasUnload: true, isFree: [false, false, false], canMove: true },
    ],
  ])('the scripts of %s see %j', async (host, seen) => {
    await page.goto(serve(`<a href="${serve(PROBE, HTML, host)}">Go</a>`, HTML, 'other.test'));
    await page.click('a');
    expect(await (await page.waitForFunction('window.seen')).jsonValue()).toEqual(seen);
  });

  const ADS =
    '<p id=text>Text</p><p id=a class=advert-2999>Ad</p><p id=b class=sponsor>Ad</p><p id=centralNotice>Ad</p>';
  const ADS_PAGE = `<!doctype html><html><head><title>News</title></head><body>${ADS}`;
  const visibleIn = (where: typeof page) =>
    where.$$eval('p', (all) => all.filter((each) => each.checkVisibility()).map((each) => each.id));

  test.each([
    {},
    { 'Content-Security-Policy': "default-src 'none'" },
    { 'Content-Security-Policy': "script-src 'nonce-a' 'strict-dynamic'; require-trusted-types-for 'script'" },
    { 'Content-Security-Policy': 'sandbox allow-scripts' },
    { 'Integrity-Policy': 'blocked-destinations=(script)' },
  ])('many rules hide and leave no element behind, under %j', async (policy) => {
    await page.goto(serve(ADS_PAGE, { ...HTML, ...policy }));
    expect(await visibleIn(page)).toEqual(['text']);
    expect(await page.evaluate(() => document.head.innerHTML)).toBe('<title>News</title>');
  });

  test('hiding outlasts a page that sets its own sheets and writes itself anew', async () => {
    await page.goto(serve(ADS_PAGE));
    await page.evaluate((markup) => {
      document.adoptedStyleSheets = [new CSSStyleSheet()];
      document.write(markup);
      document.close();
    }, ADS_PAGE);
    expect(await visibleIn(page)).toEqual(['text']);
  });

  test('hiding works with scripts off', async () => {
    const { page: plain } = await openBrowser({ proxyPort: privet.port, javaScriptEnabled: false });
    await plain.goto(serve(ADS_PAGE, { ...HTML, 'Content-Security-Policy': "default-src 'none'" }));
    expect(await visibleIn(plain)).toEqual(['text']);
  });

  test('a charset that stands in the body is kept', async () => {
    await page.goto(serve('<!doctype html><body><svg></svg><meta charset=koi8-r>'));
    expect(await page.evaluate(() => document.characterSet)).toBe('KOI8-R');
  });
});

test('the many rules are one file for all sites, which browsers keep and no site is asked for', async () => {
  const { text } = await privet.ask(serve(PAGE));
  const path = /src="(\/\.privet\/.*?)"/.exec(text)?.[1];
  expect(text).not.toContain('advert-1');
  const file = await privet.ask(`http://other.test${path}`);
  expect([file.text.includes('.advert-1,'), file.headers['cache-control']]).toEqual([
    true,
    expect.stringContaining('immutable'),
  ]);
  const outdated = await privet.ask('http://other.test/.privet/hiding-0123456789abcdef.js');
  expect([outdated.text, outdated.headers['cache-control']]).toEqual([file.text, 'no-store']);
  expect(sites.requests.filter(({ url }) => url?.includes('.privet'))).toEqual([]);
});
