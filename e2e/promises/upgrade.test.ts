import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { startOrigin } from '../support/origins.ts';
import { openApp } from '../support/page-checks.ts';
import { PROJECT_ROOT, type Privet, startIn, startPrivet, writeSetup } from '../support/privet.ts';

const shipped = (name: string) => readFileSync(join(PROJECT_ROOT, 'config', name), 'latin1');
const SHIPPED = {
  'standard.action': shipped('standard.action'),
  'default.action': shipped('default.action'),
  'default.filter': shipped('default.filter'),
};
/** What an earlier version might have shipped: other defaults, a rule less, a rule more, a filter less. */
const EARLIER = {
  'standard.action': SHIPPED['standard.action'],
  'default.action': SHIPPED['default.action']
    .replace('+hide-from-header{block} \\\n', '')
    .replace('pixel.*.*.\n', 'retired.test\n'),
  'default.filter': SHIPPED['default.filter'].replace(/^FILTER: no-ping.*?(?=^FILTER:)/ms, ''),
};

function startUpgraded(files: Record<string, string> = EARLIER, edition: object = EARLIER) {
  const folder = writeSetup({ shipped: true, files });
  mkdirSync(join(folder, 'xdg-state/privet'), { recursive: true });
  writeFileSync(join(folder, 'xdg-state/privet/shipped-rules.json'), JSON.stringify([edition]));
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

describe('an installation of the first edition', () => {
  // The files as they were shipped, less four taggers. The record then held no standard.action.
  const first = (name: string) => readFileSync(join(PROJECT_ROOT, 'e2e/fixtures/first-edition', name), 'latin1');
  const RECORDED = { 'default.action': first('default.action'), 'default.filter': first('default.filter') };
  const FILES = { ...RECORDED, 'standard.action': first('standard.action'), 'user.action': first('user.action') };

  const presetsOf = async (privet: Privet) => (await privet.api('GET', '/api/presets')).json;

  async function takeOffer(privet: Privet) {
    const { offer } = (await privet.api('GET', '/api/upgrade')).json;
    expect(offer.diagnostics).toEqual([]);
    expect(offer.files.filter(({ overlaps }: { overlaps: number }) => overlaps > 0)).toEqual([]);
    const { status, json } = await privet.api('POST', '/api/upgrade', { id: offer.id });
    expect([status, json.offer]).toEqual([200, undefined]);
  }

  it.each(['Cautious', 'Medium', 'Advanced'])('is %s before and after, and ends as a new one would', async (name) => {
    const privet = await startUpgraded(FILES, RECORDED);
    await privet.api('PUT', '/api/presets/current', { name });
    expect((await presetsOf(privet)).inForce).toBe(name);
    await takeOffer(privet);
    expect((await presetsOf(privet)).inForce).toBe(name);
    await privet.api('PUT', '/api/presets/current', { name: 'Cautious' });
    for (const [file, text] of Object.entries(SHIPPED)) expect(privet.read(file)).toBe(text);
  });

  it('keeps custom defaults', async () => {
    const custom = '+fast-redirects{check-decoded-url} +hide-referrer{forge} \\\n';
    const own = FILES['default.action'].replace('+hide-from-header{block} \\\n', custom);
    const privet = await startUpgraded({ ...FILES, 'default.action': own }, RECORDED);
    await takeOffer(privet);
    expect(privet.read('default.action')).toContain(custom);
    expect((await presetsOf(privet)).inForce).toBeUndefined();
  });

  it('keeps the edits to a preset beside what is new in it, and its fragile sites stay untouched', async () => {
    const edit = (text: string) =>
      text
        .replace('+crunch-outgoing-cookies \\', '+hide-user-agent{Mine} # my own \\')
        .replace(/\+hide-if-modified-since\{.*\}/, '+hide-if-modified-since{-5}')
        .replaceAll('\n', '\r\n');
    const files = {
      ...FILES,
      'standard.action': edit(FILES['standard.action']),
      'user.action': `${FILES['user.action']}{ fragile }\n/fragile\n`,
    };
    const [privet, site] = await Promise.all([startUpgraded(files, RECORDED), startOrigin()]);
    await privet.api('PUT', '/api/presets/current', { name: 'Advanced' });
    await takeOffer(privet);
    expect(privet.read('standard.action')).toBe(edit(SHIPPED['standard.action']));
    expect(await presetsOf(privet)).toMatchObject({
      inForce: 'Advanced',
      defaults: { actions: expect.arrayContaining(['+hide-user-agent{Mine}', '+strip-click-ids']) },
    });
    expect((await privet.ask(`${site.url}/page?gclid=1`)).status).toBe(302);
    expect((await privet.ask(`${site.url}/fragile?gclid=1`)).status).toBe(200);
  });
});
