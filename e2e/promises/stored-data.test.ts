// What the first release left on a user's disk must open whole.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { beforeAll, expect, test } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { askInside } from '../support/inspected.ts';
import { startOrigin } from '../support/origins.ts';
import { fromNetwork } from '../support/password.ts';
import { PROJECT_ROOT, type Privet, scratchFolder, startIn } from '../support/privet.ts';

const FIXTURE = join(PROJECT_ROOT, 'e2e/fixtures/first-release');
const WRITTEN_IN = '/tmp/privet';
const HOUR = 3_600_000;

const stored = (path: string) => readFileSync(join(FIXTURE, path));
const folder = scratchFolder();
const stateFolder = join(folder, 'xdg-state/privet');
const answers: Record<string, object> = JSON.parse(String(stored('answers.json')).replaceAll(WRITTEN_IN, folder));
const authority = await makeCertificate('Throwaway authority', { isAuthority: true });
let privet: Privet;

/** Makes the data this folder's and an hour or two old, or Privet would rightly pass it over and prune it. */
function moveToHereAndNow() {
  const database = new Database(join(stateFolder, 'privet.db'));
  const writtenAt = database.prepare<[], number>('SELECT max(time) FROM versions').pluck().get() ?? 0;
  const shift = (Math.floor((Date.now() - writtenAt) / HOUR) - 1) * HOUR;
  const changes = [
    'profiles SET config_path = replace(config_path, @from, @to)',
    'versions SET path = replace(path, @from, @to)',
    'counts SET time = time + @shift',
    'tallies SET time = time + @shift',
    'requests SET id = id + @shift * 1000, json = replace(json, @from, @to)',
    "requests SET json = json_set(json, '$.id', id, '$.time', json ->> 'time' + @shift)",
  ];
  const values = { from: WRITTEN_IN, to: folder, shift: BigInt(shift) };
  for (const change of changes) database.prepare(`UPDATE ${change}`).run(values);
  database.close();

  const lists = join(stateFolder, 'lists');
  for (const name of readdirSync(lists).filter((found) => found.endsWith('.list.json'))) {
    const facts = JSON.parse(readFileSync(join(lists, name), 'utf8'));
    writeFileSync(join(lists, name), JSON.stringify({ ...facts, checkedAt: facts.checkedAt + shift }));
  }
}

function expectFilesAsStored() {
  for (const name of readdirSync(join(FIXTURE, 'config'))) {
    expect(readFileSync(join(folder, name)), name).toEqual(stored(`config/${name}`));
  }
}

beforeAll(async () => {
  cpSync(join(FIXTURE, 'config'), folder, { recursive: true });
  cpSync(join(FIXTURE, 'state'), stateFolder, { recursive: true });
  moveToHereAndNow();
  writeFileSync(join(stateFolder, 'authority.pem'), `${authority.key}${authority.cert}\n`, { mode: 0o600 });
  privet = await startIn(folder);
});

test.each(Object.entries(answers))('%s answers as it did then', async (path, answer) => {
  expect((await privet.api('GET', path)).json).toMatchObject(answer);
});

test('the counts are all there', async () => {
  const { points } = (await privet.api('GET', '/api/statistics?range=week')).json;
  const used = points.filter(({ requests }: { requests: number }) => requests > 0);
  expect(used).toMatchObject([{ requests: 6, blocked: 5 }]);
});

test('nothing is found wrong, set aside or rewritten', async () => {
  expect((await privet.api('GET', '/api/overview')).json.diagnostics).toEqual([]);
  expect((await privet.api('GET', '/api/storage')).json).toEqual({ mode: 'all', retentionDays: 30, setAside: [] });
  expect(privet.output()).not.toMatch(/ (warn|error): /);
  expectFilesAsStored();
});

test('the rules, the lists and the filter are in force', async () => {
  for (const host of ['a.ads.test', 'chosen.test', 'listed.test', 'local-list.test']) {
    expect((await privet.ask(`http://${host}/`)).status, host).toBe(403);
  }
  const site = await startOrigin(() => ({ headers: { 'Content-Type': 'text/html' }, body: 'tea' }));
  expect((await privet.ask(`${site.url}/menu`)).body.toString('latin1')).toContain('café');
});

test('the authority signs for inspected sites', async () => {
  expect((await askInside(privet, 'https://chosen.test/', { ca: authority.cert })).status).toBe(403);
});

test('the password lets a client on the network in', async () => {
  const statusWith = async (password: string) =>
    (await privet.ask('/api/presets', { headers: { ...fromNetwork(), Authorization: `Bearer ${password}` } })).status;
  expect([await statusWith('first release'), await statusWith('another')]).toEqual([200, 401]);
});

test('the record of shipped rules leads to an offer of the newer ones', async () => {
  const { files } = (await privet.api('GET', '/api/upgrade')).json.offer;
  expect(files.map(({ name }: { name: string }) => name)).toEqual(expect.arrayContaining(['default.action']));
});

test('old versions are restored, and the backup takes the files back to the byte', async () => {
  expect((await privet.api('POST', '/api/history/restore', { ids: [3, 6] })).status).toBe(200);
  expect([privet.read('user.action'), privet.read('user.filter')]).toEqual([
    '# Your own rules.\n',
    '# Your own filters.\n',
  ]);
  const { status, json } = await privet.api('POST', '/api/backup', JSON.parse(String(stored('backup.json'))));
  expect([status, json.skipped]).toEqual([200, []]);
  expectFilesAsStored();
});
