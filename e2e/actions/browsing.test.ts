import type { Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { openBrowser } from '../support/browser.ts';
import { makeCertificate } from '../support/certificates.ts';
import { type Origin, startOrigin } from '../support/origins.ts';
import { type Privet, startPrivet } from '../support/privet.ts';

const HTML = { 'Content-Type': 'text/html' };
const PAGE = `<h1>The news</h1>
<img id="ad" src="http://ad.doubleclick.net/banner.gif">
<iframe src="/sponsor/frame" width="468" height="60" style="border: 0"></iframe>`;

let privet: Privet;
let site: Origin;
let secureSite: typeof site;
let page: Page;

beforeAll(async () => {
  site = await startOrigin(({ url }) => ({ headers: HTML, body: url === '/' ? PAGE : '<h1>Behind the block</h1>' }));
  const { key, cert } = await makeCertificate('127.0.0.1');
  secureSite = await startOrigin(() => ({ headers: HTML, body: '<h1>Secure</h1>' }), { tls: { key, cert } });
  const actions = `{+limit-connect{${secureSite.port}}}\n127.0.0.1\n{+block{Sponsored content}}\n127.0.0.1/sponsor/\n`;
  privet = await startPrivet({ shipped: true, actions });
  ({ page } = await openBrowser({ proxyPort: privet.port, ignoreHTTPSErrors: true }));
});

test('a page loads, with the pattern in place of its ad', async () => {
  await page.goto(site.url);
  expect(await page.textContent('h1')).toBe('The news');
  expect(await page.$eval('#ad', (image: HTMLImageElement) => image.naturalWidth)).toBe(4);
});

test('the block page fits a small frame', async () => {
  await page.goto(site.url);
  const frame = page.frameLocator('iframe');
  expect(await frame.getByText('Sponsored content').isVisible()).toBe(false);
  const box = await frame.locator('main').evaluate((main) => main.getBoundingClientRect().toJSON());
  expect(box.top).toBeGreaterThanOrEqual(0);
  expect(box.bottom).toBeLessThanOrEqual(60);
  expect(await frame.getByRole('link', { name: 'See why' }).isVisible()).toBe(true);
});

test('an HTTPS page loads through a tunnel', async () => {
  await page.goto(secureSite.url);
  expect(await page.textContent('h1')).toBe('Secure');
});

test('the block page says why, and lets the user go there anyway', async () => {
  await page.goto(`${site.url}/sponsor/story`);
  expect(await page.getByText('Sponsored content').isVisible()).toBe(true);
  await page.getByRole('link', { name: 'See why' }).click();
  await page.getByRole('link', { name: 'user.action:4' }).first().waitFor();
  await page.goBack();
  await page.getByRole('link', { name: 'Go there anyway' }).click();
  await page.getByText('Behind the block').waitFor();
  expect(site.requests.map(({ url }) => url)).toContain('/sponsor/story');
});

test('"Set to Medium" changes the file and the next request', async () => {
  expect(privet.read('default.action')).not.toContain('+hide-referrer{forge-cross-site} \\');
  await page.goto('http://config.privoxy.org/edit-actions-list?f=default');
  await page.getByRole('button', { name: 'Set to Medium' }).click();
  await page.getByRole('button', { name: 'Set to Medium', pressed: true }).waitFor();
  expect(privet.read('default.action')).toContain('+hide-referrer{forge-cross-site} \\');
  await privet.ask(`${site.url}/next`, { headers: { Referer: 'http://elsewhere.test/' } });
  expect(site.last().headers.referer).toBe(`${site.url}/`);
});

test('a URL can be traced', async () => {
  await page.goto('http://p.p/show-url-info');
  await page.getByRole('textbox', { name: 'URL' }).fill('ad.doubleclick.net/banner.gif');
  await page.getByRole('button', { name: 'Trace' }).click();
  await page.getByText(/^Blocked: /).waitFor();
  expect(await page.textContent('main')).toContain('.doubleclick.net');
  expect(await page.textContent('.final-results')).toContain('+handle-as-image');
});
