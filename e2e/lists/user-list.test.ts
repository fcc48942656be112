import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { isBlocked, startEverySite } from '../support/lists.ts';
import { type App, openApp } from '../support/page-checks.ts';
import { type Privet, runPrivet, startPrivet } from '../support/privet.ts';

const RULES = '||mine.test^\n||odd.test^$no-such-option\n!#include config';

let privet: Privet;
let app: App;
let olderBackup: unknown;

beforeAll(async () => {
  privet = await startPrivet({ config: (await startEverySite()).forward });
  olderBackup = (await privet.api('GET', '/api/backup')).json;
  app = await openApp(privet);
});

const path = () => join(privet.folder, 'user.list');
const blocksMine = () => isBlocked(privet, 'http://mine.test/');
const shows = (text: string | RegExp) => app.page.getByText(text).first().waitFor();
const versions = async () => (await privet.api('GET', '/api/history?file=user.list')).json.versions;

test('the first save creates it, with the unusable lines named and kept', async () => {
  const { page } = app;
  const config = privet.read('config');
  await page.goto('/lists');
  await page.getByRole('link', { name: 'Edit user.list' }).press('Enter');
  await page.getByLabel('Text of user.list').fill(RULES);
  await shows(/user\.list:2 this line is skipped/);
  await shows(/user\.list:3 this line is skipped: this list may not include/);
  await app.expectClean();
  expect(existsSync(path())).toBe(false);
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await shows('Saved user.list.');
  expect(await blocksMine()).toBe(true);
  expect([privet.read('user.list'), privet.read('config')]).toEqual([RULES, config]);
});

test('the Blocklists screen shows its skipped lines, and trusts it only after a warning', async () => {
  const { page } = app;
  await page.goto('/lists');
  await shows('1 blocking rule · 2 lines skipped');
  await page.getByText('Show the skipped lines').press('Enter');
  await shows('||odd.test^$no-such-option');
  await app.expectClean();
  await page.getByRole('switch', { name: 'Trust user.list' }).press('Space');
  await shows('can rewrite what sites send you');
  await app.expectClean();
  expect(privet.read('config')).not.toContain('trusted');
  await page.getByRole('button', { name: 'Trust this list' }).press('Enter');
  await expect.poll(() => privet.read('config')).toContain('\ntrusted-blocklist user.list\n');
  expect((await privet.api('GET', '/api/lists')).json.userList.isTrusted).toBe(true);
});

test('`privet check` names its unusable lines, and `privet trace` follows it', async () => {
  const config = ['--config', join(privet.folder, 'config')];
  const [check, trace] = await Promise.all([
    runPrivet(['check', ...config]),
    runPrivet(['trace', ...config, 'http://mine.test/']),
  ]);
  expect(check.stdout).toContain('user.list:2: warning: this line is skipped');
  expect(trace.stdout).toContain('user.list: ||mine.test^');
});

test('an edit by hand is in force, and the version before it can be restored', async () => {
  privet.write('user.list', '||other.test^');
  await expect.poll(blocksMine, { timeout: 10_000 }).toBe(false);
  const [byHand, saved] = await versions();
  expect(byHand.origin).toBe('by-hand');
  await privet.api('POST', '/api/history/restore', { ids: [saved.id] });
  expect(await blocksMine()).toBe(true);
});

test('a backup brings it back where it is missing, and one without it leaves it alone', async () => {
  const backup = (await privet.api('GET', '/api/backup')).json;
  rmSync(path());
  await expect.poll(blocksMine, { timeout: 10_000 }).toBe(false);
  expect((await versions())[0]).toMatchObject({ removed: 3, isCurrent: true });
  expect((await privet.api('POST', '/api/backup', backup)).json.changed).toEqual(['user.list']);
  expect(await blocksMine()).toBe(true);
  expect((await privet.api('POST', '/api/backup', olderBackup)).status).toBe(200);
  expect(privet.read('user.list')).toBe(RULES);
});
