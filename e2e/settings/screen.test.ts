import { expect, test } from 'vitest';
import { startSocksServer } from '../support/forwarders.ts';
import { closedPort } from '../support/origins.ts';
import { openApp } from '../support/page-checks.ts';
import { PASSWORD } from '../support/password.ts';
import { startPrivet } from '../support/privet.ts';

const socks = await startSocksServer();
const port = await closedPort();
const privet = await startPrivet({ shipped: true, config: `listen-address 127.0.0.1:${port}\nforward a.test .` });
const { page, expectClean } = await openApp(privet);
const { keyboard } = page;
const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
const config = () => privet.read('config');

/** Goes from field to field with Tab, which selects what is there. An empty text passes a field by. */
async function tabAndType(...texts: string[]) {
  for (const text of texts) {
    await keyboard.press('Tab');
    if (text !== '') await keyboard.insertText(text);
  }
}

test('a route is tested, added, moved and undone by keyboard, and its password is not shown again', async () => {
  await page.goto('/settings');
  await button('Add a route').press('Enter');
  await page.getByRole('radio', { name: 'Parent proxy' }).press('ArrowRight');
  await tabAndType('', '127.0.0.1', String(socks.port), 'me', 'SeCrEt');
  await page.getByLabel('Site to test with').press('Enter');
  await page.getByText('lets Privet in').waitFor();
  await expectClean();
  await button('Save the route').press('Enter');
  await page.getByText(`SOCKS 5 at ${socks.authority} as me`).waitFor();
  expect(config()).toContain(`forward-socks5 / me:SeCrEt@${socks.authority} .\nforward a.test .`);

  await button('Edit or test the route for all sites').press('Enter');
  expect(await page.getByPlaceholder('Stored; type to replace').inputValue()).toBe('');
  await keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
  await button('Move the route for all sites down').press('Enter');
  await page.getByText('Not used').waitFor();
  expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Move the route for all sites down');
  await button('Undo').last().press('Enter');
  await page.getByText('Not used').waitFor({ state: 'hidden' });
});

test('other devices are let in, after a refusal that keeps what was typed, and shut out again', async () => {
  await button('Let other devices use Privet').press('Enter');
  await page.getByLabel('Listen on').fill(`127.0.0.2:${port}`);
  await tabAndType('0.0.0.0/0', PASSWORD);
  await page.getByLabel('Once more').fill(PASSWORD);
  await keyboard.press('Enter');
  await page.getByRole('alert').getByText('open proxy').waitFor();
  await expectClean();
  await page.getByLabel('Allowed devices').fill('127.0.0.9');
  await keyboard.press('Enter');
  await page.getByText('A password is set').waitFor();
  expect(config()).toContain('\npermit-access 127.0.0.9\n');
  await button('Shut other devices out').press('Enter');
  await page.getByText('Only this machine can use Privet').waitFor();
});

test('the log and the time limits are saved, and their fields follow an undo', async () => {
  await page.getByRole('radio', { name: 'Blocked requests' }).press('ArrowDown');
  await tabAndType('3');
  await page.getByText('Undo does not bring them back').waitFor();
  await keyboard.press('Enter');
  await expect.poll(config).toContain('\nrequest-log all\nrequest-log-retention 3\n');
  const limit = page.getByLabel('Silent connections');
  await limit.fill('45');
  await keyboard.press('Enter');
  await button('Undo: Set socket-timeout to 45').press('Enter');
  await expect.poll(() => limit.inputValue()).toBe('300');
  await expectClean();
});

test('without the directive, nothing can be changed and the screen shows the line to add', async () => {
  privet.write('config', config().replace('enable-edit-settings 1', ''));
  await expect.poll(async () => (await privet.api('GET', '/api/settings')).json.canEdit).toBe(false);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 360, height: 700 });
  await page.reload();
  await page.getByRole('note').getByText('enable-edit-settings 1').waitFor();
  expect(await page.getByRole('main').locator('button:enabled, input:enabled').count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await expectClean();
});
