import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { beforeAll, expect, test } from 'vitest';
import { openTunnel } from '../support/client.ts';
import { type Origin, startOrigin } from '../support/origins.ts';
import { type Privet, scratchFolder, startIn, startPrivet, writeSetup } from '../support/privet.ts';
import { onDisk } from '../support/stored.ts';

const actions = '{+block{Ads}}\n.ads.test\n';
let site: Origin;

beforeAll(async () => {
  site = await startOrigin(() => ({ headers: { 'Set-Cookie': 'id=SECRET-3; Max-Age=99' }, body: 'ok' }));
});

const get = async (privet: Privet, path: string) => (await privet.api('GET', `/api/${path}`)).json;
const urls = async (privet: Privet) => (await get(privet, 'log')).rows.map(({ url }: { url: string }) => url);

async function totals(privet: Privet) {
  const { points } = await get(privet, 'statistics?range=hour');
  return ['requests', 'blocked'].map((name) => points.reduce((sum: number, point: never) => sum + point[name], 0));
}

async function browse(privet: Privet) {
  expect((await privet.ask(`${site.url}/private`)).status).toBe(200);
  expect((await privet.ask(`http://x.ads.test/pixel?from=${site.url}`)).status).toBe(403);
}

async function restart(privet: Privet) {
  expect(await privet.stop()).toBe(0);
  return startIn(privet.folder);
}

/** A set-up, and the path of its database. */
function setupWithState() {
  const folder = writeSetup({ actions });
  mkdirSync(join(folder, 'xdg-state/privet'), { recursive: true });
  return { folder, path: join(folder, 'xdg-state/privet/privet.db') };
}

test('by default counts and blocked requests outlive a restart, and no allowed host reaches the disk', async () => {
  const first = await startPrivet({ actions });
  await browse(first);
  const privet = await restart(first);
  await privet.ask('http://y.ads.test/');
  expect(await urls(privet)).toEqual(['http://y.ads.test/', 'http://x.ads.test/pixel']);
  expect(await totals(privet)).toEqual([3, 2]);
  expect((await get(privet, 'statistics?range=day')).rules).toEqual([
    { name: '.ads.test', place: 'user.action', count: 2 },
  ]);
  expect(onDisk(privet)).not.toMatch(new RegExp(`${site.authority}|/private`));
  expect(statSync(join(privet.stateFolder, 'privet.db')).mode & 0o077).toBe(0);
});

test('request-log none stores counts only, and still ranks what is in memory', async () => {
  const first = await startPrivet({ actions, config: 'request-log none' });
  await browse(first);
  expect((await get(first, 'statistics?range=day')).hosts).toEqual([{ name: 'x.ads.test', place: '', count: 1 }]);
  const privet = await restart(first);
  expect([await urls(privet), await totals(privet)]).toEqual([[], [2, 1]]);
  expect(onDisk(privet)).not.toContain('x.ads.test');
});

test('request-log all stores every request but no secret, and erasing leaves no trace', async () => {
  const first = await startPrivet({
    config: 'request-log all',
    actions: `${actions}{+crunch-outgoing-cookies +session-cookies-only +client-header-tagger{all}}\n/\n`,
    filters: 'CLIENT-HEADER-TAGGER: all Every header\ns/^/tag /\n',
  });
  await first.ask(`${site.url}/private`, { headers: { Cookie: 'SECRET-1', Authorization: 'SECRET-2' } });
  const { rows } = await get(first, 'log');
  expect(rows[0].headerChanges).toEqual([
    { side: 'request', name: 'Cookie', before: '(hidden)' },
    { side: 'response', name: 'Set-Cookie', before: '(hidden)', after: '(hidden)' },
  ]);
  expect(await get(first, 'log/export?format=json')).toEqual(rows);
  expect(JSON.stringify(rows)).not.toContain('SECRET');
  const privet = await restart(first);
  expect(onDisk(privet)).toContain(`${site.url}/private`);
  expect(onDisk(privet)).not.toContain('SECRET');
  await browse(privet);
  expect((await privet.api('DELETE', '/api/log')).status).toBe(200);
  expect([await urls(privet), await totals(privet)]).toEqual([[], [0, 0]]);
  expect(onDisk(privet)).not.toMatch(/\/private|x\.ads\.test/);
});

test('a tunnel is one row, and the admin pages are none', async () => {
  const privet = await startPrivet();
  const tunnel = await openTunnel(privet.port, site.authority);
  tunnel.send('GET / HTTP/1.0\r\n\r\n');
  await tunnel.closed;
  const row = { method: 'CONNECT', verdict: 'allowed', status: 200, milliseconds: expect.any(Number) };
  await expect.poll(async () => (await get(privet, 'log')).rows).toMatchObject([row]);
});

test('a damaged database is set aside, and a new one works', async () => {
  const { folder, path } = setupWithState();
  const garbage = 'not a database '.repeat(500);
  writeFileSync(path, garbage);
  const privet = await startIn(folder);
  await browse(privet);
  expect((await get(privet, 'history')).versions).toHaveLength(2);
  const { setAside } = await get(privet, 'storage');
  expect(setAside.map((aside: string) => readFileSync(aside, 'utf8'))).toEqual([garbage]);
  expect(await totals(await restart(privet))).toEqual([2, 1]);
});

test('a database from a later version is left alone', async () => {
  const { folder, path } = setupWithState();
  new Sqlite(path).exec('CREATE TABLE future (x); PRAGMA user_version = 99').close();
  const before = readFileSync(path);
  const privet = await startIn(folder);
  await browse(privet);
  expect((await get(privet, 'history')).message).toContain('from a later version');
  expect(await totals(privet)).toEqual([2, 1]);
  expect(await privet.stop()).toBe(0);
  expect(readFileSync(path)).toEqual(before);
});

test('while the database is locked the proxy serves, and nothing is lost', async () => {
  const privet = await startPrivet({ actions });
  await get(privet, 'history');
  const lock = new Sqlite(join(privet.stateFolder, 'privet.db')).exec('BEGIN EXCLUSIVE');
  privet.write('user.action', `${actions}# while locked\n`);
  await expect.poll(async () => (await get(privet, 'storage')).problem).toContain('locked');
  await browse(privet);
  lock.close();
  const next = await restart(privet);
  expect(await totals(next)).toEqual([2, 1]);
  expect((await get(next, 'history')).versions[0]).toMatchObject({ origin: 'by-hand', added: 1 });
});

test('a state folder that cannot be made is reported, and used once it can', async () => {
  const folder = writeSetup({ actions, files: { 'xdg-state': 'a file in the way' } });
  const privet = await startIn(folder);
  await browse(privet);
  expect((await privet.api('GET', '/api/history')).status).toBe(503);
  expect(await urls(privet)).toHaveLength(2);
  rmSync(join(folder, 'xdg-state'));
  expect((await get(privet, 'history')).versions).toHaveLength(2);
  expect(privet.output().match(/Cannot use .*privet\.db/g)).toHaveLength(1);
});

test('two Privets share a state folder, each with its own log and history', async () => {
  const env = { XDG_STATE_HOME: scratchFolder() };
  const both = await Promise.all([startPrivet({ actions, env }), startPrivet({ actions, env })]);
  for (const [index, privet] of both.entries()) await privet.ask(`http://${index}.ads.test/`);
  await Promise.all(both.map((privet) => privet.stop()));
  const again = await startIn(both[1].folder, env);
  expect(await urls(again)).toEqual(['http://1.ads.test/']);
  expect((await get(again, 'history')).versions).toHaveLength(2);
});

test('a pause ends by itself, and needs enable-remote-toggle', async () => {
  const pause = (privet: Privet) => privet.api('PUT', '/api/filtering', { isOn: false, seconds: 1 });
  const privet = await startPrivet({ actions: '{+block}\n/\n', config: 'enable-remote-toggle 1' });
  expect((await pause(privet)).json).toEqual({ isOn: false, pauseSecondsLeft: 1 });
  await expect.poll(async () => (await privet.ask(site.url)).status).toBe(403);
  expect((await pause(await startPrivet())).status).toBe(403);
});
