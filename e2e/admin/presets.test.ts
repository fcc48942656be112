import { beforeAll, describe, expect, test } from 'vitest';
import { type Origin, startOrigin } from '../support/origins.ts';
import { type App, openApp } from '../support/page-checks.ts';
import { type Privet, startPrivet } from '../support/privet.ts';

const PRESETS = '{+hide-from-header{block}}\nstandard.Cautious\n{+hide-referrer{block}}\nstandard.Medium\n';
const CUSTOM = '# mine\r\n{ +deanimate-gifs{last}   \\\r\n\t+add-header{X-Mine: 1} } # odd layout\r\n/\r\n';

function startCustom(config = 'enable-edit-actions 1') {
  return startPrivet({
    config: `actionsfile default.action\n${config}`,
    actions: PRESETS,
    files: { 'default.action': CUSTOM },
  });
}

let site: Origin;

beforeAll(async () => {
  site = await startOrigin();
});

describe.each(['direct', 'proxy'] as const)('the presets screen, %s', (via) => {
  let privet: Privet;
  let app: App;

  beforeAll(async () => {
    privet = await startPrivet({ shipped: true });
    app = await openApp(privet, { via, colorScheme: via === 'proxy' ? 'dark' : 'light' });
    await app.page.goto('/presets');
  });

  async function referrerSent() {
    await privet.ask(site.url, { headers: { Referer: 'http://elsewhere.test/' } });
    return site.last().headers.referer;
  }

  test('compares the presets, and says what a switch would change', async () => {
    const { page, expectClean } = app;
    const cookies = page.getByRole('row', { name: 'Limit cookies' }).getByRole('cell');
    await expect.poll(() => cookies.allTextContents()).toEqual(['No', 'Session only', 'Refused']);
    await expectClean();
    await page
      .getByRole('region', { name: 'Medium' })
      .getByRole('button', { name: /^Would turn/ })
      .click();
    await page.getByRole('region', { name: 'Turns on' }).getByText('+hide-referrer{forge-cross-site}').waitFor();
    await expectClean();
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  });

  test('one click changes the file and the next request, and undo takes both back', async () => {
    const { page, expectClean } = app;
    const before = privet.read('default.action');
    await page.getByRole('button', { name: 'Set to Medium' }).click();
    await page.getByRole('button', { name: 'Set to Medium', pressed: true }).waitFor();
    expect(privet.read('default.action')).toContain('+hide-referrer{forge-cross-site} \\');
    expect(await referrerSent()).toBe(`${site.url}/`);
    await page.getByRole('button', { name: 'Undo' }).click();
    await page.getByRole('button', { name: 'Set to Cautious', pressed: true }).waitFor();
    expect(privet.read('default.action')).toBe(before);
    expect(await referrerSent()).toBe('http://elsewhere.test/');
    await expectClean();
  });
});

test('custom defaults get a column, and come back byte for byte', async () => {
  const privet = await startCustom();
  const { page, expectClean } = await openApp(privet, { viewport: { width: 375, height: 700 } });
  await page.goto('/presets');
  await page.getByRole('columnheader', { name: 'Custom' }).waitFor();
  await page.getByText('Every action').click();
  const mine = page.getByRole('row', { name: '+add-header{X-Mine: 1}' }).getByRole('cell');
  expect(await mine.allTextContents()).toEqual(['No', 'No', 'Yes']);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  await expectClean();
  await page.getByRole('button', { name: 'Set to Medium' }).click();
  await page.getByRole('button', { name: 'Undo' }).click();
  await page.getByText('Undone.', { exact: true }).waitFor();
  expect(privet.read('default.action')).toBe(CUSTOM);
});

test('fine-tuning opens the form of the defaults section', async () => {
  const { page } = await openApp(await startCustom());
  await page.goto('/presets');
  await page.getByRole('link', { name: 'Fine-tune each action' }).click();
  await page.getByRole('dialog').getByText('deanimate-gifs').first().waitFor();
  expect(page.url()).toContain('/edit-actions-list?f=default.action');
});

test('undo keeps edits made since, and refuses where the defaults have changed again', async () => {
  const privet = await startCustom();
  const set = async (name: string) => (await privet.api('PUT', '/api/presets/current', { name })).json.undoId;
  const undo = async (undoId: string) => (await privet.api('POST', '/api/presets/undo', { undoId })).status;
  const first = await set('Medium');
  const second = await set('Cautious');
  expect(await undo(first)).toBe(409);
  expect(await undo('unknown')).toBe(409);
  privet.write('default.action', `# added\r\n${privet.read('default.action')}`);
  await expect.poll(async () => (await privet.api('GET', '/api/presets')).json.defaults.line).toBe(3);
  expect([await undo(second), await undo(first)]).toEqual([200, 200]);
  expect(privet.read('default.action')).toBe(`# added\r\n${CUSTOM}`);
});

test('with editing off, the screen says so and the buttons are disabled', async () => {
  const { page } = await openApp(await startCustom(''));
  await page.goto('/presets');
  await page.getByText('Editing is off.').waitFor();
  expect(await page.getByRole('button', { name: 'Set to Medium' }).isDisabled()).toBe(true);
});
