import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { beforeAll, describe, expect, test } from 'vitest';
import { openTunnel } from '../support/client.ts';
import { type Origin, startOrigin } from '../support/origins.ts';
import { type App, openApp } from '../support/page-checks.ts';
import { type Privet, startPrivet } from '../support/privet.ts';

const ACTIONS =
  '{+block{Ads}}\n.ads.test\n127.0.0.1/banner\n{+hide-user-agent{Nobody} +filter{shout}}\n127.0.0.1/page\n';
const FILTERS = 'FILTER: shout Shouts\ns/news/NEWS/g\n';
const CONFIG = 'enable-edit-actions 1\nenable-remote-toggle 1';

let site: Origin;
let privet: Privet;
let app: App;

beforeAll(async () => {
  site = await startOrigin(() => ({ headers: { 'Content-Type': 'text/html' }, body: '<h1>The news</h1>' }));
});

function startApp(options: Parameters<typeof openApp>[1]) {
  beforeAll(async () => {
    privet = await startPrivet({ config: CONFIG, actions: ACTIONS, filters: FILTERS });
    app = await openApp(privet, options);
    return () => app.context.close();
  });
}

const statusOf = async (path: string) => (await privet.ask(site.url + path)).status;
const click = (name: string) => app.page.getByRole('button', { name, exact: true }).click();
const see = (text: string | RegExp) => app.page.getByText(text).first().waitFor();
const hosts = () => app.page.locator('.log-request strong').allTextContents();

async function download(start: () => Promise<void>) {
  const [file] = await Promise.all([app.page.waitForEvent('download'), start()]);
  return readFileSync(await file.path());
}

describe('opened directly', () => {
  startApp({});

  test('the overview starts empty, and takes no other browser for this one', async () => {
    await app.page.goto('/');
    await see('No requests in this time');
    await see('No recent traffic');
    await app.expectClean();
    await privet.ask(site.url, { headers: { 'User-Agent': 'another browser' } });
    expect(await app.page.evaluate(async () => (await (await fetch('/api/overview')).json()).usesProxy)).toBe(false);
  });

  test('filtering is paused, switched off and switched on', async () => {
    for (const [button, words] of [
      ['Pause for 5 minutes', 'on again in 5 minutes'],
      ['Switch off', 'Filtering is off'],
    ] as const) {
      await click(button);
      await see(words);
      expect(await statusOf('/banner')).toBe(200);
      await click('Switch on');
      await see('Filtering is on');
      expect(await statusOf('/banner')).toBe(403);
    }
  });

  test('the busiest hosts and rules lead into the log', async () => {
    const { page } = app;
    for (const [at, host] of ['a', 'a', 'a', 'b'].entries()) await privet.ask(`http://${host}.ads.test/${at}`);
    await page.goto('/');
    await page.getByRole('img', { name: /Requests and blocks over time/ }).waitFor();
    await app.expectClean();
    await page.getByRole('link', { name: 'a.ads.test 3' }).click();
    await expect.poll(hosts).toEqual(['a.ads.test', 'a.ads.test', 'a.ads.test']);
    expect(await page.getByLabel('Host').inputValue()).toBe('a.ads.test');
    await page.goBack();
    await page.getByRole('link', { name: '.ads.test user.action 4' }).click();
    await expect.poll(hosts).toHaveLength(4);
  });

  test('the log follows requests, and a row opens to the rule, headers and filters', async () => {
    const { page } = app;
    await page.goto('/log');
    await page.getByLabel('Verdict').selectOption('allowed');
    await page.getByLabel('Host').pressSequentially('127.0');
    await privet.ask(`${site.url}/page?<b>`, { headers: { 'User-Agent': 'Somebody' } });
    await page.getByRole('button', { name: 'GET /page?<b>' }).click();
    expect(new URL(page.url()).search).toBe('?verdict=allowed&host=127.0');
    expect(await page.getByRole('dialog').innerText()).toMatch(
      /User-Agent changed in the request\s+Somebody\s+Nobody.*shout \(1 hit\)/s,
    );
    await app.expectClean();
    await page.keyboard.press('Escape');
    await expect.poll(() => page.evaluate(() => document.activeElement?.textContent)).toContain('GET /page?<b>');
    await page.goto('/log?verdict=blocked&client=127.0.0.1');
    await page.getByRole('button', { name: 'b.ads.test GET' }).click();
    const link = page.getByRole('link', { name: 'user.action:2' });
    expect(await link.getAttribute('href')).toBe('/edit-actions-list?f=user.action&line=2');
  });

  test('a row allows its path for good, with undo, or for an hour', async () => {
    const { page } = app;
    await page.goto('/log?verdict=blocked');
    const allow = page.getByRole('button', { name: 'Allow 127.0.0.1' }).first();
    await allow.click();
    await page.getByLabel('Only this path').check();
    await app.expectClean();
    await click('Save');
    await see('Allowed: 127.0.0.1/banner');
    expect(privet.read('user.action')).toBe(`${ACTIONS}\n{ -block }\n127.0.0.1/banner(\\?|$)\n`);
    expect(await statusOf('/banner')).toBe(200);
    await click('Undo');
    await see('Undone.');
    expect(privet.read('user.action')).toBe(ACTIONS);

    await allow.click();
    await page.getByLabel('For an hour').check();
    await click('Save');
    await see('Allowed for an hour');
    expect(await statusOf('/banner')).toBe(200);
    await page.goto('/');
    await click('End now: 127.0.0.1');
    await see('Ended the temporary rule');
    expect(await statusOf('/banner')).toBe(403);
  });

  test('a host whose client refuses the certificate is exempted in one click', async () => {
    const askForTunnel = () => openTunnel(privet.port, site.authority);
    privet.write('user.action', `${ACTIONS}{+https-inspection}\n/\n{+block}\nreloaded.ads.test\n`);
    await expect.poll(async () => (await privet.ask('http://reloaded.ads.test/')).text).toContain('No reason');
    await once(connect({ socket: (await askForTunnel()).socket }), 'error');
    await app.page.goto('/log?verdict=failed');
    await see("The client refused Privet's certificate");
    await click('Exempt 127.0.0.1 from inspection');
    await see('127.0.0.1 is no longer inspected.');
    expect(privet.read('user.action')).toMatch(/-https-inspection[^{]*127\.0\.0\.1/);
  });

  test('the log pages, and is exported and erased', async () => {
    const { page } = app;
    for (let count = 0; count < 60; count++) await privet.ask(`http://many.ads.test/${count}`);
    await page.goto('/log?host=many');
    await click('Show older');
    await expect.poll(hosts).toHaveLength(60);
    await click('Export');
    const csv = await download(() => page.getByRole('menuitem', { name: 'As CSV' }).click());
    expect(csv.toString().trim().split('\r\n')).toHaveLength(61);
    await click('Erase…');
    await click('Erase everything');
    await see('No request matches');
    await page.getByRole('link', { name: 'Show all' }).click();
    await see('No requests yet');
    await app.expectClean();
  });
});

describe('through config.privoxy.org, dark and narrow', () => {
  startApp({ via: 'proxy', colorScheme: 'dark', viewport: { width: 375, height: 800 } });

  test('the block page leads to a confirmation, and back to the site', async () => {
    const { page } = app;
    const tab = await app.context.newPage();
    await tab.goto(`${site.url}/banner?size=1`);
    await tab.getByRole('link', { name: 'Unblock…' }).click();
    await tab.getByLabel('Leave it alone').check();
    expect(privet.read('user.action')).toBe(ACTIONS);
    await tab.getByRole('button', { name: 'Save and go back' }).click();
    await tab.getByText('The news').waitFor();
    expect(tab.url()).toBe(`${site.url}/banner?size=1`);
    expect(privet.read('user.action')).toMatch(/^\{\{alias\}\}\nfragile = .*\{ fragile \}\n127\.0\.0\.1\n$/s);
    await tab.close();
    await page.goto('/log?decide=javascript:alert(1)');
    await see('This is no web address');
  });

  test('an edit by hand that is rejected shows on the overview, and one click restores the file', async () => {
    const { page } = app;
    privet.write('user.action', '{+blok}\n/\n');
    await page.goto('/');
    await see('unknown action or alias "+blok"');
    await app.expectClean();
    await page.getByRole('link', { name: 'Restore an earlier version' }).click();
    await page.getByRole('combobox', { name: 'File' }).selectOption('user.action');
    await page.getByRole('button', { name: 'Changed by hand' }).click();
    await see('Line 1: unknown action');
    await expect.poll(() => page.locator('tr.added').allInnerTexts()).toEqual(['\t1\t+\t{+blok}', '\t2\t+\t/']);
    await app.expectClean();
    await page.getByRole('button', { name: 'Restore', exact: true }).last().click();
    await see(/Restored version \d+ of user\.action\./);
    expect(privet.read('user.action')).toBe(ACTIONS);
    expect(await statusOf('/banner')).toBe(403);
  });

  test('a backup is exported, imported and the import undone', async () => {
    const { page } = app;
    const buffer = await download(() => page.getByRole('link', { name: 'Export backup' }).click());
    privet.write('user.action', '# emptied\n');
    await expect.poll(() => statusOf('/banner')).toBe(200);
    const upload = (name: string, content: Buffer) =>
      page.setInputFiles('input[type=file]', { name, mimeType: 'application/json', buffer: content });
    await upload('notes.json', readFileSync(join(privet.folder, 'config')));
    await see('notes.json is not a backup made by Privet.');
    await upload('backup.json', buffer);
    await see('Imported user.action.');
    expect(await statusOf('/banner')).toBe(403);
    await click('Undo');
    await expect.poll(() => privet.read('user.action')).toBe('# emptied\n');
  });

  test.each([
    ['/', 'Top blocked hosts'],
    ['/setup', 'steps done'],
    ['/log', 'GET /banner'],
    ['/history', 'Imported a backup'],
  ])('%s fits the width', async (path, text) => {
    await app.page.goto(path);
    await see(text);
    expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    await app.expectClean();
  });
});
