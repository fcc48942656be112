// From an empty home folder to an inspected, filtered HTTPS page, with the app and `privet trust` alone.
// The tests are the steps of one story, and run in order.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { findOnPath } from '../../apps/cli/browsers/programs.ts';
import type { ListStatus } from '../../shared/api/lists.ts';
import { RECOMMENDED_LISTS, UBLOCK_LISTS } from '../../shared/api/well-known-lists.ts';
import { openTunnel } from '../support/client.ts';
import { listsOf } from '../support/lists.ts';
import { openApp } from '../support/page-checks.ts';
import { runPrivet, scratchFolder, startIn } from '../support/privet.ts';
import { startWholeWeb } from '../support/whole-web.ts';

const NEWS = 'https://news.test/';
const PAGE = `<!doctype html><title>News</title><p class="story">Read</p><p class="promo">Buy</p>
  <script src="/sponsor.js"></script><a href="/" ping="/clicked">More</a>`;
const LIST_URLS = RECOMMENDED_LISTS.map(({ url }) => url);
const [EASYLIST, EASYPRIVACY = ''] = LIST_URLS;
const NO_DATA_HOME = { XDG_DATA_HOME: '' };
const outOfOrder = new Set([EASYPRIVACY]);

const web = await startWholeWeb(['news.test', ...LIST_URLS.map((url) => new URL(url).host)], (url) => {
  if (outOfOrder.has(url)) return { status: 503 };
  if (!LIST_URLS.includes(url)) return { headers: { 'Content-Type': 'text/html' }, body: url === NEWS ? PAGE : '' };
  return { body: `[Adblock Plus 2.0]\n${url === EASYLIST ? '||news.test/sponsor.js\n##.promo' : '||other.test^'}\n` };
});

/** Privet makes its own files. They change only so that it takes a free port, and finds the web on loopback. */
async function startFirstTime() {
  const home = scratchFolder();
  await runPrivet(['--config-test'], home);
  const path = join(home, 'xdg-config/privet/config');
  const shipped = readFileSync(path, 'utf8').replace(/^listen-address.*/m, 'listen-address 127.0.0.1:0');
  writeFileSync(join(home, 'web.pem'), web.issuer);
  writeFileSync(path, `${shipped}forward / ${web.parent}\nca-directory ${home}\ntrusted-cas-file web.pem\n`);
  return startIn(home, {}, []);
}

const privet = await startFirstTime();
let app = await openApp(privet, { via: 'proxy' });
afterAll(() => app.context.close());

const see = (text: string) => app.page.getByText(text).filter({ visible: true }).first().waitFor();
const press = (name: string) => app.page.getByRole('button', { name }).press('Enter');
const focused = () => app.page.evaluate(() => document.activeElement?.textContent);
const inspectionScope = async () => (await privet.api('GET', '/api/https')).json.scope;

async function trustedLists() {
  const lists: ListStatus[] = await listsOf(privet);
  return lists.filter(({ isTrusted }) => isTrusted).map(({ source }) => source);
}

async function readNews() {
  const tab = await app.context.newPage();
  await tab.goto(NEWS);
  const seen = {
    story: await tab.isVisible('.story'),
    promo: await tab.isVisible('.promo'),
    ping: await tab.getAttribute('a', 'ping'),
    sponsor: web.fetched.splice(0).includes(`${NEWS}sponsor.js`),
  };
  await tab.close();
  return seen;
}

test('a browser without the proxy is led to the first step, and not mistaken for a profile that has it', async () => {
  const { page, expectClean } = await openApp(privet);
  await page.goto('/');
  await page.getByText('On HTTPS sites, Privet can only block whole hosts.').waitFor();
  await page.getByRole('link', { name: 'Start the guide' }).press('Enter');
  await page.getByText('No request from this browser yet.').waitFor();
  await page.getByText('Use your everyday browser').press('Enter');
  expect(await page.getByLabel('Proxy for HTTP and HTTPS').inputValue()).toBe(`127.0.0.1:${privet.port}`);
  await expectClean();
  await app.page.goto('http://news.test/');
  await page.getByText('This browser does not go through Privet.').waitFor();
});

test('a connected browser goes on to the preset, and nothing was downloaded or made unasked', async () => {
  await app.page.goto('/?setup');
  await see('1 of 5 steps done.');
  expect([web.fetched, (await privet.ask('/ca.crt')).status]).toEqual([[], 404]);
  await app.page.getByRole('radio', { name: 'Cautious' }).press('ArrowDown');
  await press('Use Medium');
  await see('Medium is in force.');
  await expect.poll(focused).toContain('Subscribe to the recommended lists');
});

test('a skipped step is remembered, and can be taken up again', async () => {
  await press('Skip this step');
  await expect.poll(focused).toContain('Trust Privet’s certificate');
  expect((await privet.api('GET', '/api/guide')).json).toEqual({ skipped: ['lists'], isPresetChosen: true });
  expect((await privet.api('PUT', '/api/guide', { skipped: ['all'], isPresetChosen: true })).status).toBe(400);
  await press('Subscribe to the recommended lists');
  await app.page.getByRole('region', { name: 'Subscribe to the' }).getByText('Take this step up again').click();
  await app.page.getByText('Skipped').waitFor({ state: 'detached' });
});

test('the lists count only once they are in force, and are trusted only if asked', async () => {
  await press('Subscribe to 7 lists');
  await see('6 of the 7 recommended lists are in force.');
  await app.page.getByRole('button', { name: 'Try again', disabled: false }).waitFor();
  await see('503');
  await app.expectClean();
  expect(await trustedLists()).toEqual([]);
  outOfOrder.clear();
  await app.page.getByRole('checkbox', { name: 'Also trust' }).press('Space');
  await press('Try again');
  await see('All 7 recommended lists are in force.');
  await expect.poll(trustedLists).toEqual(UBLOCK_LISTS.map(({ url }) => url));
});

test('inspection before trust asks first, and the overview then offers the way back', async () => {
  await press('Turn on HTTPS inspection');
  await press('Inspect all sites');
  await see('It will refuse every HTTPS site until it does.');
  await press('Not yet');
  expect(await inspectionScope()).toBe('off');
  await app.page.getByRole('dialog').waitFor({ state: 'detached' });
  await press('Inspect all sites');
  await press('Turn it on anyway');
  await app.page.getByRole('link', { name: 'Overview' }).click();
  await app.page.getByRole('heading', { name: 'Overview' }).waitFor();
  await see('This browser cannot open HTTPS sites');
  await press('Turn off inspection');
  await app.page.getByRole('region', { name: 'Next step' }).getByText('Trust Privet’s certificate').waitFor();
  expect(await inspectionScope()).toBe('off');
  expect((await privet.api('GET', '/api/log?host=p.p')).json.rows).toEqual([]);
});

describe.runIf(process.platform === 'linux' && findOnPath('certutil'))('after "privet trust"', () => {
  test('a restarted browser turns inspection on, and gets an HTTPS page filtered', async () => {
    expect((await runPrivet(['trust'], privet.folder, NO_DATA_HOME)).status).toBe(0);
    await app.context.close();
    await privet.api('DELETE', '/api/log');
    app = await openApp(privet, { via: 'proxy', env: { HOME: privet.folder, ...NO_DATA_HOME } });
    await app.page.goto('/');
    await app.page.getByRole('link', { name: 'Go on with the guide' }).press('Enter');
    await see('4 of 5 steps done.');
    await press('Inspect all sites');
    await see('5 of 5 steps done.');
    expect(await readNews()).toEqual({ story: true, promo: false, ping: null, sponsor: false });

    (await openTunnel(privet.port, 'vault.bitwarden.com:443')).socket.destroy();
    await app.page.getByRole('link', { name: 'Go to the overview' }).press('Enter');
    await see('1 of 2 hosts reached lately. Passed unread: vault.bitwarden.com.');
    expect(await app.page.getByRole('main').locator('dl').innerText()).toMatch(/Medium.*7 lists.*inspection\s+On/s);
    expect(await app.page.getByRole('region', { name: 'Next step' }).count()).toBe(0);
    await app.expectClean();
  });
});
