import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { openBrowser } from '../support/browser.ts';
import { makeCertificate } from '../support/certificates.ts';
import { askInside, authorityOf } from '../support/inspected.ts';
import { type EverySite, startEverySite } from '../support/lists.ts';
import { type Canned, startOrigin } from '../support/origins.ts';
import { type Privet, startPrivet } from '../support/privet.ts';

const LIST = `[Adblock Plus 2.0]
##.advert
###unused-id
##div[data-ad]
##a[href^="http://shop.test/"]
##p:no-such-class
##[title="Werbung für </style><b id='out'>{"]
##.broken[title="
##.styled:style(background: url(http://evil.test/))
##.x{background:url(http://evil.test/)}.y
news.test,specific.test,none.test##.sponsor
sport.news.test#@#.advert
sport.news.test#@#div[data-ad]
@@||specific.test^$generichide
@@||none.test^$elemhide
`;
const BODY = `<p id=text>Text</p><p id=generic class="wide advert">Ad</p><p id=specific class=sponsor>Ad</p>
<div id=unkeyed data-ad>Ad</div><a id=link href="http://shop.test/buy">Ad</a>`;
const PAGE = `<!doctype html><html><head><meta charset="utf-8"><title>News</title></head><body>${BODY}`;
const HTML = { 'Content-Type': 'text/html' };
const ALL = ['text', 'generic', 'specific', 'unkeyed', 'link'];

let sites: EverySite;
let privet: Privet;
let page: Page;
let served = 0;

beforeAll(async () => {
  sites = await startEverySite();
  privet = await startPrivet({
    config: `${sites.forward}blocklist a.txt\nno-element-hiding chosen.test`,
    files: { 'a.txt': LIST },
    actions: '{-block -filter}\n/\n{-block}\nallowed.test\n{-filter}\nunfiltered.test\n',
  });
  ({ page } = await openBrowser({ proxyPort: privet.port }));
});

function serve({ headers, body = PAGE }: Canned = {}, host = 'news.test') {
  const url = `http://${host}/${served++}`;
  sites.pages[url] = { headers: { ...HTML, ...headers }, body };
  return url;
}

async function visibleAt(url: string) {
  await page.goto(url);
  return page.$$eval('[id]', (all) => all.filter((each) => each.checkVisibility()).map((each) => each.id));
}

test.each([
  ['news.test', ['text']],
  ['other.test', ['text', 'specific']],
  ['sport.news.test', ['text', 'generic', 'unkeyed']],
  ['specific.test', ['text', 'generic', 'unkeyed', 'link']],
  ['none.test', ALL],
  ['www.chosen.test', ALL],
  ['allowed.test', ALL],
  ['unfiltered.test', ALL],
])('%s shows %j', async (host, visible) => {
  expect(await visibleAt(serve({}, host))).toEqual(visible);
});

describe('under a policy', () => {
  const OWN_STYLES = '<style>#inline{display:none}</style><p id=inline>a</p><p id=attribute style="display:none">b</p>';
  const STRICT = ['text', 'inline', 'attribute'];

  test.each([
    ["default-src 'none'", STRICT],
    ["default-src 'self'; style-src 'none'", STRICT],
    ["style-src 'unsafe-inline'; style-src-elem 'self'", ['text', 'inline']],
    ["style-src 'unsafe-inline' 'nonce-abcd'", STRICT],
    ["default-src 'unsafe-inline'", ['text']],
    [["style-src 'self', default-src 'none'", "STYLE-SRC 'unsafe-inline'"], STRICT],
  ])('of %j, only the list gains a style', async (policy, visible) => {
    const url = serve({ headers: { 'Content-Security-Policy': policy }, body: PAGE + OWN_STYLES });
    expect(await visibleAt(url)).toEqual(visible);
  });

  const POLICY = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'">`;
  const CHARSET = '<meta charset="koi8-r">';
  test.each([CHARSET + POLICY, POLICY + CHARSET])('in %s, too', async (head) => {
    expect(await visibleAt(serve({ body: `<!doctype html><head>${head}</head>${BODY}${OWN_STYLES}` }))).toEqual(STRICT);
    expect(await page.evaluate(() => [document.characterSet, document.compatMode])).toEqual(['KOI8-R', 'CSS1Compat']);
  });
});

test('a selector with markup and other letters matches in a Latin-1 page, and stays in its rule', async () => {
  const body = Buffer.from(`<html><p id=a title="Werbung für </style><b id='out'>{">x<p id=b>für`, 'latin1');
  expect(await visibleAt(serve({ headers: { 'Content-Type': 'text/html; charset=iso-8859-1' }, body }))).toEqual(['b']);
  expect(await page.textContent('#b')).toBe('für');
});

test('a page gets the rules that are sound, all in one place, and no validator', async () => {
  const url = serve({ headers: { 'Content-Encoding': 'gzip', ETag: '"a"' }, body: gzipSync(PAGE) });
  const { text, headers } = await privet.ask(url);
  expect(text).toContain('.advert{display:none!important}');
  expect(text).not.toMatch(/evil|broken/);
  expect(text.replace(/<style>.*<\/script>/, '')).toBe(PAGE);
  expect(headers.etag).toBeUndefined();
});

test.each<[string, Canned, Record<string, string>?]>([
  ['plain text', { headers: { 'Content-Type': 'text/plain' }, body: PAGE }],
  ['a download', { headers: { 'Content-Disposition': 'attachment' }, body: PAGE }],
  ['UTF-16', { body: Buffer.from(`\ufeff${PAGE}`, 'utf16le') }, { Accept: 'text/html' }],
  ['UTF-16 without a mark', { body: Buffer.from(PAGE, 'utf16le') }, { Accept: 'text/html' }],
  ['JSON that claims to be HTML', { body: '{"class":"advert"}' }, { Accept: 'text/html' }],
  ['a fragment', { body: BODY }],
  ["a script's request", { body: PAGE }, { 'Sec-Fetch-Dest': 'empty' }],
])('%s is left alone', async (_name, reply, headers) => {
  expect((await privet.ask(serve(reply), { headers })).body).toEqual(Buffer.from(reply.body ?? ''));
});

test('nothing is hidden or blocked while filtering is off', async () => {
  const off = await startPrivet({
    config: `${sites.forward}toggle 0\nblocklist a`,
    files: { a: `${LIST}||news.test^` },
  });
  expect((await off.ask(serve())).text).toBe(PAGE);
});

test('the lists see the paths and pages of inspected HTTPS', async () => {
  const site = await startOrigin(() => ({ headers: HTML, body: PAGE }), { tls: await makeCertificate('127.0.0.1') });
  const inspecting = await startPrivet({
    config: `${sites.forward}forward 127.0.0.1 .\nblocklist a`,
    files: { a: `${LIST}|https://*/ads/\n||blocked.test^` },
    actions: '{+https-inspection +ignore-certificate-errors}\n/',
  });
  const trust = { ca: await authorityOf(inspecting) };
  const textAt = async (url: string) => (await askInside(inspecting, url, trust)).text;
  expect(await textAt(site.url)).toContain('.advert{display:none!important}');
  expect(await textAt(`${site.url}/ads/1`)).toContain('a: |https://*/ads/');
  expect(await textAt('https://blocked.test/')).toContain('a: ||blocked.test^');
});
