import { beforeAll, expect, test } from 'vitest';
import { type EverySite, isBlocked, listsOf, startEverySite } from '../support/lists.ts';
import { type App, openApp } from '../support/page-checks.ts';
import { type Privet, startPrivet } from '../support/privet.ts';

const LIST_URL = 'http://lists.test/ads.txt';
const NAME = 'Ads <b>list</b>';

let sites: EverySite;
let privet: Privet;
let app: App;
let original: string;

beforeAll(async () => {
  sites = await startEverySite({
    [LIST_URL]: { body: `! Title: ${NAME}\n||ads.test^\n##.advert\n` },
    'http://news.test/': { headers: { 'Content-Type': 'text/html' }, body: '<html><p class=advert>' },
  });
  privet = await startPrivet({ config: `${sites.forward}blocklist own.txt # mine`, files: { 'own.txt': 'own.test' } });
  original = privet.read('config');
  app = await openApp(privet);
  await app.page.goto('/lists');
});

const button = (name: string) => app.page.getByRole('button', { name, exact: true });
const shows = (text: string) => app.page.getByText(text).first().waitFor();

test('well-known lists are offered, and nothing is downloaded', async () => {
  await button('Subscribe to EasyList').waitFor();
  expect(sites.connections()).toBe(0);
  await app.expectClean();
});

test('a path is refused beside the field, which keeps it', async () => {
  const field = app.page.getByLabel('Address of a list');
  await field.fill('user.action');
  await button('Add list').click();
  await shows('starts with https://');
  expect(await field.inputValue()).toBe('user.action');
  expect(privet.read('config')).toBe(original);
  await app.expectClean();
});

test('a list is added, and holds for the next request', async () => {
  await app.page.getByLabel('Address of a list').fill(LIST_URL);
  await button('Add list').click();
  await shows(`Subscribed to ${NAME}.`);
  expect(await isBlocked(privet, 'http://ads.test/')).toBe(true);
  expect(privet.read('config')).toBe(`${original}blocklist ${LIST_URL}\n`);
  await shows('1 blocking rule · 1 page rule');
});

test('a failed update shows why', async () => {
  const good = sites.pages[LIST_URL] ?? {};
  sites.pages[LIST_URL] = { status: 503 };
  await button(`Update ${NAME}`).click();
  await shows('status 503. The last good copy stays in force.');
  await app.expectClean();
  sites.pages[LIST_URL] = good;
  await button('Update all').click();
  await shows('All lists are up to date.');
});

test('a list is switched off and on', async () => {
  const toggle = app.page.getByRole('switch', { name: `Use ${NAME}` });
  await toggle.press('Space');
  await expect.poll(() => isBlocked(privet, 'http://ads.test/')).toBe(false);
  expect(privet.read('config')).toBe(`${original}disabled-blocklist ${LIST_URL}\n`);
  await app.page.reload();
  await toggle.press('Space');
  await expect.poll(() => isBlocked(privet, 'http://ads.test/')).toBe(true);
});

test('a list is made to block tunnels', async () => {
  const toggle = app.page.getByRole('switch', { name: `Block tunnels with ${NAME}` });
  await toggle.press('Space');
  await expect.poll(() => privet.read('config')).toContain(`\ntunnel-blocklist ${LIST_URL}\n`);
});

test('element hiding is switched off for a site, and on again', async () => {
  const isHidden = async () => (await privet.ask('http://news.test/')).text.includes('.advert{');
  await app.page.getByLabel('Site', { exact: true }).fill('https://News.test/today');
  await button('Switch off').click();
  await button('Switch on for news.test').waitFor();
  expect(privet.read('config')).toContain('\nno-element-hiding news.test\n');
  expect(await isHidden()).toBe(false);
  await button('Switch on for news.test').click();
  await shows('on again for news.test');
  expect(await isHidden()).toBe(true);
});

test('a list is removed, with undo', async () => {
  await button(`Remove ${NAME}`).click();
  await shows(`Removed ${NAME}.`);
  expect(privet.read('config')).toBe(original);
  expect(await isBlocked(privet, 'http://ads.test/')).toBe(false);
  await app.page.getByRole('status').filter({ hasText: 'Removed' }).getByRole('button', { name: 'Undo' }).click();
  await shows('Undone.');
  expect(privet.read('config')).toContain(`\ntunnel-blocklist ${LIST_URL}\n`);
  expect(await isBlocked(privet, 'http://ads.test/')).toBe(true);
});

test('a local list is removed after a question, and its file stays', async () => {
  await button('Remove own.txt').click();
  await shows('The file stays on disk');
  await app.expectClean();
  await button('Remove').click();
  await shows('Removed own.txt.');
  expect(await isBlocked(privet, 'http://own.test/')).toBe(false);
  expect(privet.read('own.txt')).toBe('own.test');
});

test("one click subscribes to uBlock Origin's lists, and names those that cannot be downloaded", async () => {
  await button('Subscribe to all five').click();
  await shows('these could not be downloaded: uBlock filters – Ads');
  const added = (await listsOf(privet)).slice(-5);
  expect(added).toMatchObject(
    [true, true, false, false, false].map((blocksTunnels) => ({ blocksTunnels, isTrusted: false })),
  );
});

test('with editing off, the screen says so and offers no change', async () => {
  privet.write('config', `${privet.read('config')}enable-edit-actions 0\n`);
  await expect.poll(async () => (await privet.api('GET', '/api/session')).json.canEdit).toBe(false);
  await app.page.emulateMedia({ colorScheme: 'dark' });
  await app.page.reload();
  await shows('Editing is off');
  expect(await button('Add list').isDisabled()).toBe(true);
  await app.expectClean();
});
