import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { openBrowser } from '../support/browser.ts';
import { siteTls } from '../support/inspected.ts';
import { closedPort, startOrigin } from '../support/origins.ts';
import { accessibilityFaults, openApp } from '../support/page-checks.ts';
import { PASSWORD } from '../support/password.ts';
import { startPrivet } from '../support/privet.ts';
import { LAPTOP, relayFrom, STRANGER, TV } from './support.ts';

const PAGE = `<!doctype html><title>News</title><p class="sponsor">Buy</p>
<img id="banner" src="/picture" width="468" height="60"><script src="/counter.js"></script>`;
const serve = ({ url }: { url?: string }) =>
  url === '/'
    ? { headers: { 'Content-Type': 'text/html' }, body: PAGE }
    : { headers: { 'Content-Type': 'text/javascript' }, body: 'document.title = "Counted"' };
const plain = await startOrigin(serve);
const secure = await startOrigin(serve, { tls: await siteTls() });
const port = await closedPort();
const privet = await startPrivet({
  shipped: true,
  config: `listen-address 127.0.0.1:${port}\nca-directory .\ntrusted-cas-file trusted.pem\nblocklist ads.txt`,
  actions: `{ +limit-connect{443,${secure.port}} }\n/\n`,
  files: { 'trusted.pem': (await siteTls()).cert, 'ads.txt': '/counter.js$script\n127.0.0.1##.sponsor\n' },
});
const { page, expectClean } = await openApp(privet);
const { keyboard } = page;
const button = (name: string) => page.getByRole('button', { name, exact: true });
const tv = await openDevice(TV, true);
const laptop = await openDevice(LAPTOP, true);

async function openDevice(address: string, ignoreHTTPSErrors: boolean) {
  return (await openBrowser({ proxyPort: await relayFrom(address, port), ignoreHTTPSErrors })).page;
}

async function visit(device: Page, url: string) {
  const issuer = (await (await device.goto(url))?.securityDetails())?.issuer;
  return {
    isInspected: issuer?.includes('Privet'),
    isCounted: (await device.title()) === 'Counted',
    showsSponsor: await device.getByText('Buy').isVisible(),
    showsBanner: (await device.locator('#banner[src="/picture"]').count()) === 1,
  };
}

const UNTOUCHED = { isCounted: true, showsSponsor: true, showsBanner: true };

test('two devices that are named in the app are served differently', async () => {
  const usual = { isCounted: false, showsSponsor: false, showsBanner: true };
  expect([await visit(tv, plain.url), await visit(laptop, plain.url)]).toEqual([usual, usual]);

  await page.goto('/devices');
  await button(`Name it: ${TV}`).press('Enter');
  await page.getByLabel('Name', { exact: true }).fill('Telly <b>');
  await page.getByLabel('Blocklists').selectOption('Only those that I tick');
  await page.getByRole('checkbox', { name: 'ads.txt' }).press('Space');
  await page.getByLabel('HTTPS inspection').selectOption('Never');
  await expectClean();
  await button('Save').press('Enter');
  await page.getByText('No lists, never inspected').waitFor();
  await expect.poll(() => page.locator(':focus').getAttribute('aria-label')).toBe(`Edit: ${TV}`);

  await button(`Name it: ${LAPTOP}`).press('Enter');
  await page.getByLabel('Name', { exact: true }).fill('telly <b>');
  await page.getByLabel('Preset').selectOption('Medium');
  await page.getByLabel('HTTPS inspection').selectOption('On');
  await button('Save').press('Enter');
  await page.getByRole('alert').getByText('Another device is named').waitFor();
  await page.getByLabel('Name', { exact: true }).fill('Laptop');
  await keyboard.press('Enter');
  await page.getByText('Medium preset, inspected').waitFor();
  await expectClean();

  const filtered = { isInspected: true, isCounted: false, showsSponsor: false, showsBanner: false };
  expect(await visit(laptop, secure.url)).toEqual(filtered);
  expect(await visit(tv, plain.url)).toEqual(UNTOUCHED);
  await privet.api('PUT', '/api/https', { inspectAll: true });
  expect(await visit(tv, secure.url)).toEqual({ ...UNTOUCHED, isInspected: false });
});

test('the names show in the overview and the log, which leads to a trace for the device', async () => {
  await page.goto('/');
  await page.getByText('Telly <b>: no lists, never inspected. Laptop: Medium preset, inspected.').waitFor();
  await page.getByRole('region', { name: 'Busiest clients' }).getByRole('link', { name: 'Laptop' }).waitFor();
  await expectClean();
  await page.getByRole('link', { name: 'Laptop' }).press('Enter');
  await page.getByRole('cell', { name: 'Laptop', exact: true }).first().waitFor();
  expect(await page.getByLabel('Client').locator(':checked').innerText()).toBe(`Laptop (${LAPTOP})`);

  await page.getByRole('button', { name: 'GET /counter.js' }).last().press('Enter');
  await page.getByRole('dialog').getByRole('link', { name: 'Trace' }).press('Enter');
  await page
    .getByRole('link', { name: /^user\.devices:/ })
    .first()
    .waitFor();
  await page.goto(`/trace?url=${plain.url}/counter.js&device=Laptop`);
  await page.getByText('Headers, tags and method').click();
  await page.getByLabel('Headers').fill('Sec-Fetch-Dest: script');
  await button('Trace').press('Enter');
  await page.getByRole('status').getByText('Blocked').waitFor();
  await page.getByLabel('Device').selectOption('For Telly <b>');
  await page.getByRole('status').getByText('Allowed').waitFor();
  await expectClean();
});

test('a device is paused, resumed, removed and brought back by keyboard', async () => {
  await page.goto('/devices');
  await button('Pause filtering for Laptop').press('Enter');
  await page.getByRole('menuitem', { name: 'For 5 minutes' }).press('Enter');
  await page.getByText('Paused for 5 minutes').waitFor();
  expect(await visit(laptop, plain.url)).toEqual(UNTOUCHED);
  await expect.poll(() => page.locator(':focus').innerText()).toBe('Resume');
  await keyboard.press('Enter');
  await button('Pause filtering for Laptop').waitFor();
  expect(await page.getByRole('menu').count()).toBe(0);
  expect(await visit(laptop, plain.url)).toMatchObject({ isCounted: false });

  const before = privet.read('user.devices');
  await button('Remove Laptop').press('Enter');
  await button(`Name it: ${LAPTOP}`).waitFor();
  await button('Undo').last().press('Enter');
  await button('Remove Laptop').waitFor();
  expect(privet.read('user.devices')).toBe(before);
});

test('one page lets a phone in, and follows it until it works', async () => {
  const url = `http://127.0.0.2:${port}/phone`;
  await page.getByRole('link', { name: 'Add a phone' }).press('Enter');
  await button('Let other devices use Privet').press('Enter');
  await page.getByLabel('Listen on').fill(`127.0.0.2:${port}`);
  await page.getByLabel('Allowed devices').fill('127.0.0.0/24');
  await page.getByLabel('New admin password').fill(PASSWORD);
  await page.getByLabel('Once more').fill(PASSWORD);
  await keyboard.press('Enter');
  await page.getByRole('img', { name: `QR code for ${url}` }).waitFor();

  const { text } = await privet.ask('/phone', { localAddress: STRANGER, headers: { 'User-Agent': 'Android 15' } });
  expect([text.includes('CA certificate'), text.includes('Safari')]).toEqual([true, false]);
  await page.getByText('Now set its proxy').waitFor();

  const doubting = await openDevice(STRANGER, false);
  await doubting.goto(url);
  await page.getByText('Its HTTPS fails until it trusts the certificate').waitFor();
  await expect.poll(() => doubting.getByRole('status').allInnerTexts()).toEqual(['Works', 'Not yet']);
  expect(await accessibilityFaults(doubting)).toEqual([]);

  const trusting = await openDevice(STRANGER, true);
  await trusting.goto(url);
  await page.getByText('It trusts the certificate, and its HTTPS is inspected').waitFor();
  await expect.poll(() => trusting.getByRole('status').allInnerTexts()).toEqual(['Works', 'Works']);
  expect(await trusting.getByText(await page.getByText(/^[\dA-F:]{95}$/).innerText()).count()).toBe(1);
  await expectClean();
});
