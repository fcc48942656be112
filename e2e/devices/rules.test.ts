import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startEverySite } from '../support/lists.ts';
import { startOrigin } from '../support/origins.ts';
import { fromNetwork } from '../support/password.ts';
import { runPrivet, startIn, startPrivet } from '../support/privet.ts';
import { LAPTOP, STRANGER, TV } from './support.ts';

const DEVICES = `# The family
device Kids
  address 127.0.0.20/30
  preset Advanced   # on purpose
  list strict.txt

device TV
  address ${TV}
  inspection off

device Laptop
  address ${LAPTOP}
  preset Cautious
  no-lists
  inspection on
`;
const OUTSIDER = '127.0.0.30';

const sites = await startEverySite();
const listHost = await startOrigin(() => ({ body: '||remote.test^\n' }));
const privet = await startPrivet({
  shipped: true,
  config: `${sites.forward}forward ${listHost.authority} .\ntrust-x-forwarded-for 1
blocklist common.txt\ndisabled-blocklist strict.txt\ndisabled-blocklist ${listHost.url}/list.txt`,
  actions: '{ -block }\nallowed.games.test\n{ -crunch-outgoing-cookies }\nclub.test\n',
  files: {
    'user.devices': DEVICES,
    'user.list': '||own.test^\n@@||fair.games.test^\n',
    'common.txt': '||common.test^\n',
    'strict.txt': '||games.test^\n',
  },
});

async function blockedFor(localAddress: string, hosts = ['common.test', 'games.test', 'own.test']) {
  const answers = await Promise.all(hosts.map((host) => privet.ask(`http://${host}/`, { localAddress })));
  return hosts.filter((_host, at) => answers[at]?.status === 403);
}

async function sendsCookie(localAddress: string, host: string) {
  await privet.ask(`http://${host}/`, { localAddress, headers: { Cookie: 'id=1' } });
  return sites.last().headers.cookie !== undefined;
}

async function isInspected(device: string, host: string) {
  const { json } = await privet.api('POST', '/api/trace', { url: `https://${host}/`, device });
  return json.actions.includes('+https-inspection');
}

/** Runs an edit that has to succeed, and gives what takes it back. */
async function edit(method: string, path: string, body?: unknown) {
  const { status, json } = await privet.api(method, path, body);
  expect(status, json.message).toBe(200);
  return () => privet.api('POST', '/api/history/restore', { ids: json.undoIds });
}

test('a range has its lists, a device within it keeps or replaces them, and all get user.list', async () => {
  expect(await blockedFor(OUTSIDER)).toEqual(['common.test', 'own.test']);
  expect(await blockedFor(STRANGER)).toEqual(['games.test', 'own.test']);
  expect(await blockedFor(TV)).toEqual(['games.test', 'own.test']);
  expect(await blockedFor(LAPTOP)).toEqual(['own.test']);
});

test("the user's exceptions and the shipped ones for logins and payment hold under a device's preset", async () => {
  expect(await blockedFor(TV, ['allowed.games.test', 'fair.games.test'])).toEqual([]);
  expect([await sendsCookie(TV, 'news.test'), await sendsCookie(LAPTOP, 'news.test')]).toEqual([false, true]);
  for (const host of ['club.test', 'www.paypal.com', 'accounts.google.com']) {
    expect(await sendsCookie(TV, host), host).toBe(true);
  }
});

test("a device's inspection overrules the choice for every site, but no exemption", async () => {
  expect([await isInspected('Laptop', 'news.test'), await isInspected(OUTSIDER, 'news.test')]).toEqual([true, false]);
  await edit('POST', '/api/https/exemptions', { host: 'bank.test' });
  expect([await isInspected('Laptop', 'bank.test'), await isInspected('Laptop', 'signal.org')]).toEqual([false, false]);
  await edit('PUT', '/api/https', { inspectAll: true });
  expect([await isInspected('TV', 'news.test'), await isInspected('Kids', 'news.test')]).toEqual([false, true]);
  await edit('PUT', '/api/https', { inspectAll: false });
});

test('a rule of one click is judged for the device whose request it was', async () => {
  const wish = { url: 'https://news.test/ad.js', choice: 'block', scope: 'url', duration: 'hour' };
  expect((await privet.api('POST', '/api/quick-rules', wish)).json.message).toContain('cannot see paths');
  await edit('POST', '/api/quick-rules', { ...wish, device: LAPTOP });
});

test('a list that is off for everyone else is downloaded for the device that gets it', async () => {
  expect(listHost.requests).toEqual([]);
  const body = { name: 'Guest', addresses: [OUTSIDER], lists: [`${listHost.url}/list.txt`] };
  const undo = await edit('POST', '/api/devices', body);
  await expect.poll(() => blockedFor(OUTSIDER, ['remote.test', 'common.test'])).toEqual(['remote.test']);
  expect(await blockedFor('127.0.0.1', ['remote.test'])).toEqual([]);
  await undo();
  expect(privet.read('user.devices')).toBe(DEVICES);
  expect(await blockedFor(OUTSIDER, ['remote.test', 'common.test'])).toEqual(['common.test']);
});

test("a device's list that cannot be read is a warning, although it is off for everyone else", async () => {
  const path = join(privet.folder, 'strict.txt');
  renameSync(path, `${path}.away`);
  await expect.poll(privet.output).toMatch(/config:\d+: .*cannot read the blocklist .*strict\.txt/);
  renameSync(`${path}.away`, path);
  privet.write('strict.txt', '||games.test^\n||back.test^\n');
  await expect.poll(() => blockedFor(TV, ['back.test'])).toEqual(['back.test']);
});

test('a pause holds for a range and all within it, and ends by itself', async () => {
  const undo = await edit('PUT', '/api/devices/pause?name=kids', { isPaused: true });
  expect([await blockedFor(TV), await blockedFor(OUTSIDER)]).toEqual([[], ['common.test', 'own.test']]);
  const isToldOfPause = async (localAddress: string) =>
    (await privet.ask('/show-url-info?url=own.test', { localAddress })).text.includes('paused for this device');
  expect([await isToldOfPause(TV), await isToldOfPause(OUTSIDER)]).toEqual([true, false]);
  await edit('PUT', '/api/devices/pause?name=Kids', { isPaused: true, seconds: 1 });
  await expect.poll(() => blockedFor(TV)).toEqual(['games.test', 'own.test']);
  await undo();
});

test.each([
  [{ name: 'a\ndevice b' }, 'A name cannot hold a backslash or a control character.'],
  [{ addresses: ['10.1'] }, '"10.1" is not an IP address, or a range such as 192.168.1.0/24.'],
  [{ addresses: [`::ffff:${TV}`] }, `${TV} already belongs to "TV".`],
  [{ lists: ['/etc/hosts'] }, 'The list "/etc/hosts" is not among the subscriptions.'],
])('%j is refused', async (fault, message) => {
  const answer = await privet.api('POST', '/api/devices', { name: 'New', addresses: ['10.0.0.1'], ...fault });
  expect([answer.status, answer.json.message, privet.read('user.devices')]).toEqual([422, message, DEVICES]);
});

test('an error by hand is named by file and line, the devices stay in force, and a backup mends it', async () => {
  const backup = (await privet.api('GET', '/api/backup')).json;
  privet.write('user.devices', 'device TV\n  adress 10.0.0.1\n');
  await expect.poll(privet.output).toMatch(/user\.devices:2: .*"adress" means nothing here/);
  expect(await blockedFor(TV)).toEqual(['games.test', 'own.test']);
  expect((await privet.api('DELETE', '/api/devices?name=TV')).json.message).toContain('Mend user.devices first');
  await edit('POST', '/api/backup', backup);
  expect(privet.read('user.devices')).toBe(DEVICES);
});

test('a client without the password gets the page for phones, but no names', async () => {
  const get = (path: string) => privet.ask(path, { headers: fromNetwork() });
  const paths = ['/phone', '/api/devices', '/api/devices/arrivals'];
  expect(await Promise.all(paths.map(async (path) => (await get(path)).status))).toEqual([200, 403, 403]);
  for (const path of ['/show-status', '/show-status?file=devices&index=0']) {
    expect((await get(path)).text).not.toContain('Laptop');
  }
});

test('`privet trace` answers for a device', async () => {
  const trace = (device: string) =>
    runPrivet(['trace', '--config', join(privet.folder, 'config'), '--device', device, 'games.test'], privet.folder);
  const [tv, laptop, unknown] = await Promise.all([trace('tv'), trace(LAPTOP), trace('Labtop')]);
  expect(tv.stdout).toMatch(/^http:\/\/games\.test\/ for TV\nBlocked.*user\.devices:4/s);
  expect(laptop.stdout).toMatch(/^http:\/\/games\.test\/ for Laptop\nAllowed/);
  expect([unknown.status, unknown.output]).toEqual([2, expect.stringContaining('but "Laptop" is')]);
});

test("the clients' counts outlast a restart, and are erased with the log", async () => {
  const localAddress = '127.0.0.20';
  await blockedFor(localAddress);
  await privet.stop();
  const again = await startIn(privet.folder);
  const clients = async () => (await again.api('GET', '/api/devices')).json.clients;
  expect(await clients()).toContainEqual({ address: localAddress, device: 'Kids', requests: 3, blocked: 2 });
  expect((await again.api('DELETE', '/api/log')).status).toBe(200);
  expect(await clients()).toEqual([]);
});
