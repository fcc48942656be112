// Other devices are played by further loopback addresses, and by X-Forwarded-For where they must count as remote.
import { chmodSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { type Answer, openRaw, readAnswer } from '../support/client.ts';
import { closedPort, listen, startOrigin } from '../support/origins.ts';
import { fromNetwork, PASSWORD } from '../support/password.ts';
import { startPrivet } from '../support/privet.ts';
import { readSettings, refusal, save } from './support.ts';

const site = await startOrigin();
const taken = await listen(createServer(), '127.0.0.2');
const port = await closedPort();
const privet = await startPrivet({
  config: `listen-address 127.0.0.1:${port} # mine\nenable-edit-settings 1\ntrust-x-forwarded-for 1`,
});
const original = privet.read('config');
const sharing = { addresses: [`127.0.0.2:${port}`], networks: ['127.0.0.8/30'], password: PASSWORD };
const { token } = (await privet.api('GET', '/api/session')).json;

/** A request to the shared address, from another one. */
function fromDevice(localAddress: string, path: string, method = 'GET', body?: object) {
  const headers = { 'X-Privet-Token': token, ...(body && { 'Content-Type': 'application/json' }) };
  const host = path.startsWith('/') ? {} : { Host: site.authority };
  return new Promise<Answer>((resolve, reject) => {
    const options = { host: '127.0.0.2', port, localAddress, path, method, headers: { ...headers, ...host } };
    request({ ...options, agent: false }, (response) => resolve(readAnswer(response)))
      .on('error', reject)
      .end(JSON.stringify(body));
  });
}

function asRemote(method: string, path: string, body?: object, cookie = '') {
  const headers = { ...fromNetwork(), 'X-Privet-Token': token, Cookie: cookie };
  const type = body && { 'Content-Type': 'application/json' };
  return privet.ask(path, { method, headers: { ...headers, ...type }, body: JSON.stringify(body) });
}

const cookieOf = ({ headers }: Answer) => headers['set-cookie']?.[0]?.split(';')[0];

async function expectUnshared() {
  await expect(fromDevice('127.0.0.9', site.url)).rejects.toThrow('ECONNREFUSED');
  expect((await readSettings(privet)).network.isShared).toBe(false);
}

test.each([
  [{ password: undefined }, 'only with an admin password'],
  [{ password: 'short' }, 'at least 8'],
  [{ networks: [] }, 'Name the devices'],
  [{ networks: ['0.0.0.0/0'] }, 'open proxy'],
  [{ networks: ['127.0.0.8\nlogfile x'] }, 'is not an address'],
  [{ addresses: [`127.0.0.1:${port}`] }, 'cannot reach localhost'],
  [{ addresses: [...sharing.addresses, taken.authority] }, 'address already in use'],
])('sharing with %j is refused, and leaves everything as it was', async (change, words) => {
  expect(await refusal(privet, 'PUT', 'network', { ...sharing, ...change })).toContain(words);
  await expectUnshared();
  expect((await readSettings(privet)).hasPassword).toBe(false);
});

test('a file that cannot be written takes back the listener and the password', async () => {
  chmodSync(join(privet.folder, 'config'), 0o444);
  expect(await refusal(privet, 'PUT', 'network', sharing)).toMatch(/^507/);
  chmodSync(join(privet.folder, 'config'), 0o644);
  await expectUnshared();
  expect((await readSettings(privet)).hasPassword).toBe(false);
});

test('sharing sets address, access list and password together, and an undo ends it, tunnels included', async () => {
  const { undoId } = await save(privet, 'PUT', 'network', sharing);
  const permits = 'permit-access 127.0.0.1\npermit-access [::1]\npermit-access 127.0.0.8/30\n';
  expect(privet.read('config')).toBe(original.replace('mine\n', `mine\nlisten-address 127.0.0.2:${port}\n${permits}`));
  expect((await fromDevice('127.0.0.9', site.url)).status).toBe(200);
  await expect(fromDevice('127.0.0.20', site.url)).rejects.toThrow();
  expect((await asRemote('GET', '/api/settings')).status).toBe(401);
  expect((await asRemote('POST', '/api/session', { password: PASSWORD })).status).toBe(200);
  expect(await refusal(privet, 'DELETE', 'password')).toContain('Shut them out first');

  const tunnel = await openRaw(port, { host: '127.0.0.2', localAddress: '127.0.0.9' });
  tunnel.send(`CONNECT ${site.authority} HTTP/1.1\r\n\r\n`);
  await tunnel.until(' 200 ');
  await save(privet, 'POST', 'undo', { id: undoId });
  await tunnel.closed;
  expect(privet.read('config')).toBe(original);
  await expectUnshared();
});

test('a device cannot lock itself out, but this machine can shut it out', async () => {
  const { undoId } = await save(privet, 'PUT', 'network', { ...sharing, password: undefined });
  const shared = privet.read('config');
  const attempts = [
    await fromDevice('127.0.0.9', '/api/settings/network', 'DELETE'),
    await fromDevice('127.0.0.9', '/api/settings/undo', 'POST', { id: undoId }),
    await fromDevice('127.0.0.9', '/api/settings/network', 'PUT', {
      addresses: sharing.addresses,
      networks: ['127.0.0.10'],
    }),
  ];
  for (const { text } of attempts) expect(text).toContain('lock you out');
  expect(privet.read('config')).toBe(shared);
  const stopped = await save(privet, 'DELETE', 'network');
  await expectUnshared();

  await save(privet, 'DELETE', 'password');
  expect(await refusal(privet, 'POST', 'undo', { id: stopped.undoId })).toContain('only with an admin password');
});

test('a remote user who changes the password stays in while others are logged out, and cannot remove it', async () => {
  await save(privet, 'PUT', 'password', { password: PASSWORD });
  const old = cookieOf(await asRemote('POST', '/api/session', { password: PASSWORD }));
  const fresh = cookieOf(await asRemote('PUT', '/api/settings/password', { password: 'another one' }, old));
  expect((await asRemote('GET', '/api/settings', undefined, old)).status).toBe(401);
  expect((await asRemote('DELETE', '/api/settings/password', undefined, fresh)).text).toContain('lock you out');
  expect(privet.output() + privet.read('config')).not.toContain('another one');
});

async function rewriteByHand(text: string) {
  const { revision } = await readSettings(privet);
  privet.write('config', text);
  await expect.poll(async () => (await readSettings(privet)).revision).not.toBe(revision);
}

test('a wide permit that was written by hand is not opened to the network', async () => {
  await rewriteByHand(`${original}permit-access 127.0.0.1\npermit-access 0.0.0.0/0 127.0.0.1:80\n`);
  expect(await refusal(privet, 'PUT', 'network', { ...sharing, password: undefined })).toContain('open proxy');
});

test('without enable-edit-settings, every change is refused', async () => {
  await rewriteByHand(original.replace('enable-edit-settings', 'enable-edit-actions'));
  const { canEdit, revision, changes } = await readSettings(privet);
  expect(canEdit).toBe(false);
  const body = { ...sharing, id: changes[0].id, revision, line: 1, to: 'up', pattern: '/', patterns: ['/'], route: {} };
  const { paths } = (await privet.api('GET', '/api/openapi.json')).json;
  const endpoints = Object.keys(paths).filter((path) => path.startsWith('/api/settings/'));
  expect(endpoints).toHaveLength(7);
  for (const path of endpoints) {
    for (const method of Object.keys(paths[path])) {
      const rest = `${path.slice('/api/settings/'.length)}?revision=${revision}&line=1`;
      const answer = await refusal(privet, method.toUpperCase(), rest, method === 'delete' ? undefined : body);
      expect(answer).toMatch(/^403 .*enable-edit-settings 1/);
    }
  }
});
