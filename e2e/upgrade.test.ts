import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openApp } from './support/page-checks.ts';
import { PROJECT_ROOT, startIn, startPrivet, writeSetup } from './support/privet.ts';

const shipped = (name: string) => readFileSync(join(PROJECT_ROOT, 'config', name), 'latin1');
const SHIPPED = { 'default.action': shipped('default.action'), 'default.filter': shipped('default.filter') };
/** What an earlier version might have shipped: other defaults, a rule less, a rule more, a filter less. */
const EARLIER = {
  'default.action': SHIPPED['default.action']
    .replace('+hide-from-header{block} \\\n', '')
    .replace('pixel.*.*.\n', 'retired.test\n'),
  'default.filter': SHIPPED['default.filter'].replace(/^FILTER: no-ping.*?(?=^FILTER:)/ms, ''),
};

function startUpgraded(files: Record<string, string> = EARLIER) {
  const folder = writeSetup({ shipped: true, files });
  mkdirSync(join(folder, 'xdg-state/privet'), { recursive: true });
  writeFileSync(join(folder, 'xdg-state/privet/shipped-rules.json'), JSON.stringify([EARLIER]));
  return startIn(folder);
}

it('remembers the shipped rules, and offers nothing for an edit', async () => {
  const privet = await startPrivet({ shipped: true, files: EARLIER });
  expect((await privet.api('GET', '/api/upgrade')).json.offer).toBeUndefined();
  expect(JSON.parse(readFileSync(join(privet.stateFolder, 'shipped-rules.json'), 'utf8'))).toEqual([SHIPPED]);
});

it('offers nothing for a default.action from elsewhere', async () => {
  const privet = await startUpgraded({ ...EARLIER, 'default.action': '{+block}\nads.test\n' });
  expect((await privet.api('GET', '/api/upgrade')).json.offer).toBeUndefined();
});

it('shows the newer rules and merges them, keeping the preset and own edits, until they are undone', async () => {
  const own = '{+block{Mine.}}\nmine.test\n';
  const privet = await startUpgraded({ ...EARLIER, 'default.action': EARLIER['default.action'] + own });
  await privet.api('PUT', '/api/presets/current', { name: 'Medium' });
  const before = privet.read('default.action');
  const { page, expectClean } = await openApp(privet);
  await page.goto('/');
  await page.getByRole('button', { name: 'Show the changes' }).click();
  await page.getByRole('cell', { name: 'retired.test' }).waitFor();
  await expectClean();
  await page.getByRole('button', { name: 'Take the newer rules' }).click();
  await page.getByText('Newer rules are available').waitFor({ state: 'detached' });
  expect(privet.read('default.action')).toBe(before.replace('retired.test\n', 'pixel.*.*.\n'));
  expect(privet.read('default.filter')).toBe(SHIPPED['default.filter']);
  privet.write('default.action', before);
  await expect.poll(async () => (await privet.api('GET', '/api/upgrade')).json.offer?.files).toHaveLength(1);
});

it('saves only what was shown, and remembers a refusal', async () => {
  const privet = await startUpgraded();
  expect((await privet.api('POST', '/api/upgrade', { id: 'stale' })).status).toBe(409);
  await privet.api('PUT', '/api/upgrade/declined', { isDeclined: true });
  await privet.stop();
  expect((await (await startIn(privet.folder)).api('GET', '/api/upgrade')).json.isDeclined).toBe(true);
  expect(privet.read('default.action')).toBe(EARLIER['default.action']);
});
