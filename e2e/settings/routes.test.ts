import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { openTunnel } from '../support/client.ts';
import { startParentProxy, startSocksServer } from '../support/forwarders.ts';
import { closedPort, listen, startOrigin } from '../support/origins.ts';
import { startEditable } from '../support/privet.ts';
import { onDisk } from '../support/stored.ts';
import { readSettings, refusal, save, undoAll } from './support.ts';

const SECRET = 'SeCrEt#@:é';
const issuer = await makeCertificate('Test authority', { isAuthority: true });
const secureSite = await startOrigin(undefined, { tls: await makeCertificate('127.0.0.1', { issuer }) });
const site = await startOrigin(() => ({ body: 'from the site' }));
const socksServer = await startSocksServer();
const parentProxy = await startParentProxy(`Basic ${Buffer.from(`me:${SECRET}`).toString('base64')}`);
const stranger = await listen(createServer((socket) => socket.end('SSH-2.0\r\n')));
const closed = { host: '127.0.0.1', port: await closedPort() };
const privet = await startEditable({
  config: 'enable-edit-settings 1\nrequest-log all\ndebug 65549\nca-directory .\ntrusted-cas-file trusted.pem',
  files: { 'trusted.pem': issuer.cert },
});
const original = privet.read('config');

const login = { user: 'me', password: SECRET };
const socks = { protocol: 'socks5', host: '127.0.0.1', port: socksServer.port };
const parent = { host: '127.0.0.1', port: parentProxy.port };
const add = (pattern: string, route: object) => save(privet, 'POST', 'routes', { patterns: [pattern], route });
const fetched = async () => (await privet.ask(`${site.url}/`)).text;

async function placeOf(index: number) {
  const { revision, routes } = await readSettings(privet);
  return { revision, line: routes[index].line };
}

afterEach(async () => {
  await undoAll(privet);
  expect(privet.read('config')).toBe(original);
});

test('routes hold at once, the last match wins, and they can be moved and removed', async () => {
  await add('127.0.0.1', {});
  await add('/', { parent: { ...parent, ...login } });
  expect(await fetched()).toBe('from the site');
  const stale = await placeOf(0);
  await save(privet, 'POST', 'routes/move', { ...stale, to: 'down' });
  expect(await fetched()).toBe('from the parent');
  expect((await openTunnel(privet.port, site.authority)).status).toBe(200);
  expect(parentProxy.requests.at(-1)?.line).toBe(`CONNECT ${site.authority}`);
  expect(await refusal(privet, 'DELETE', `routes?${new URLSearchParams(stale)}`)).toMatch(/^409/);
  await save(privet, 'DELETE', `routes?${new URLSearchParams(await placeOf(1))}`);
  expect(await fetched()).toBe('from the site');
});

test('the login goes to the parent alone, and not with a TRACE, which would echo it', async () => {
  await add('/', { parent: { ...parent, ...login } });
  await privet.ask(`${site.url}/`, { method: 'TRACE' });
  expect(parentProxy.requests.at(-1)).toEqual({ line: `TRACE ${site.url}/`, login: undefined });
});

test('a stored password is kept for its own server, and goes to no other', async () => {
  await add('/', { socks: { ...socks, ...login } });
  const route = { socks: { ...socks, user: 'me' } };
  await save(privet, 'PUT', 'routes', { ...(await placeOf(0)), pattern: '127.0.0.1', route });
  await fetched();
  expect(socksServer.requests.at(-1)?.login).toBe(`me:${SECRET}`);
  const elsewhere = { ...(await placeOf(0)), pattern: '/', route: { socks: { ...route.socks, port: stranger.port } } };
  expect(await refusal(privet, 'PUT', 'routes', elsewhere)).toMatch(/^422 Type the password again/);
  expect(await refusal(privet, 'POST', 'routes/test', elsewhere)).toMatch(/^422 Type the password again/);
});

test("a parent's stored password does not pass through a new SOCKS server", async () => {
  await add('/', { parent: { ...parent, ...login } });
  const trial = { ...(await placeOf(0)), route: { socks, parent: { ...parent, user: 'me' } }, url: site.url };
  expect(await refusal(privet, 'POST', 'routes/test', trial)).toMatch(/^422 Type the password again/);
});

test('a list is downloaded with the login of its route', async () => {
  await add('/', { parent: { ...parent, ...login } });
  const source = `${site.url}/list.txt`;
  await privet.api('POST', '/api/lists', { source });
  expect(parentProxy.requests.at(-1)).toEqual({ line: `GET ${source}`, login: expect.stringMatching(/^Basic /) });
  await privet.api('DELETE', `/api/lists?${new URLSearchParams({ source })}`);
});

test('no answer, page, log or stored file shows a password', async () => {
  const saved = await add('/', { socks: { ...socks, ...login }, parent: { ...parent, ...login } });
  expect(await fetched()).toBe('from the parent');
  const good = privet.read('config');
  privet.write('config', `${good}forward-socks5 / me:SeCrEt@127.0.0.1\n`);
  await expect.poll(privet.output).toContain('(hidden)@127.0.0.1');
  const { paths } = (await privet.api('GET', '/api/openapi.json')).json;
  const readable = Object.keys(paths).filter((path) => paths[path].get && !/live|stream/.test(path));
  const pages = ['/show-status', '/show-status?file=config', `/show-url-info?url=${site.url}`, '/show-request'];
  const answers = await Promise.all([...readable, ...pages].map(async (path) => (await privet.ask(path)).text));
  const trace = await privet.api('POST', '/api/trace', { url: site.url });
  const { files } = (await privet.api('GET', '/api/backup')).json;
  expect(files.map(({ name }: { name: string }) => name)).not.toContain('config');
  const all = [JSON.stringify([saved, trace]), privet.output(), ...answers, onDisk(privet)].join('\n');
  expect(all).toContain(`SOCKS5 server ${socksServer.authority}`);
  expect(all).not.toMatch(new RegExp(`SeCrEt|${btoa('me:SeCrEt')}`));
  expect((await privet.api('GET', '/api/history?file=config')).json.versions).toEqual([]);
  expect(await refusal(privet, 'PUT', 'options', { socketTimeout: 7 })).toMatch(/^409 config has changed on disk/);
  privet.write('config', good);
});

test('a backup cannot bring a main configuration', async () => {
  const files = [{ name: 'config', kind: 'config', base64: btoa('enable-external-filters 1\n') }];
  expect((await privet.api('POST', '/api/backup', { format: 'privet-backup', version: 1, files })).status).toBe(422);
});

test.each([
  ['a\nlogfile x', {}, 'line break'],
  ['a b', {}, 'cannot hold a space'],
  ['http://a.test', {}, 'matches nothing'],
  ['/(', {}, '"/("'],
  ['/', { parent: { ...parent, host: 'a\nlogfile x' } }, 'name or address alone'],
  ['/', { parent: { ...parent, host: '.' } }, 'name or address alone'],
  ['/', { parent: { ...parent, user: 'a', password: 'b\rlogfile x' } }, 'line break'],
  ['/', { parent: { ...parent, port: privet.port } }, 'Privet itself'],
])('a bad route is refused: %j %j', async (pattern, route, words) => {
  const answer = await refusal(privet, 'POST', 'routes', { patterns: [pattern], route });
  expect(answer).toMatch(/^422/);
  expect(answer).toContain(words);
});

test.each([
  [{}, site.url, true, 'answered with status 200'],
  [{}, '', false, 'Name a site'],
  [{ socks: { ...socks, ...login } }, '', true, 'lets Privet in'],
  [{ socks }, secureSite.authority, true, 'answered with status 200'],
  [{ socks }, `http://127.0.0.1:${closed.port}`, false, 'The SOCKS server did not answer'],
  [{ socks: { ...closed, protocol: 'socks5t' } }, site.url, false, 'Is Tor running?'],
  [{ socks: { ...socks, port: stranger.port } }, '', false, 'not SOCKS 5'],
  [{ parent: closed }, '', false, 'connection refused'],
  [{ parent: { ...parent, port: stranger.port } }, site.url, false, 'gave no HTTP answer'],
  [{ parent }, site.url, false, 'wants a user name'],
  [{ parent: { ...parent, ...login, password: 'x' } }, site.url, false, 'refused the user name'],
  [{ parent: { ...parent, ...login, password: 'x' } }, secureSite.authority, false, 'did not take the password'],
  [{ parent: { ...parent, ...login } }, secureSite.authority, true, 'answered with status 200'],
  [{}, privet.url, false, 'leads back to this proxy'],
])('testing %j with %j says what happened', async (route, url, works, words) => {
  const trial = await save(privet, 'POST', 'routes/test', { route, url });
  expect(trial).toEqual({ works, message: expect.stringContaining(words) });
});

test('an undo leaves later changes to other lines, and refuses to cross one to its own', async () => {
  const first = await save(privet, 'PUT', 'options', { socketTimeout: 7, requestLog: 'all' });
  expect(privet.read('config')).toBe(`${original}socket-timeout 7\n`);
  const route = await add('/', {});
  await save(privet, 'PUT', 'options', { socketTimeout: 8 });
  expect(await refusal(privet, 'POST', 'undo', { id: first.undoId })).toMatch(/^409/);
  await save(privet, 'POST', 'undo', { id: route.undoId });
  expect(privet.read('config')).toBe(`${original}socket-timeout 8\n`);
});

test('edits that come together are all kept, in the encoding and line ends of the file', async () => {
  const path = join(privet.folder, 'config');
  const encoded = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const { revision } = await readSettings(privet);
  writeFileSync(path, encoded(`${original}filter-timeout  5 # café\n`));
  await expect.poll(async () => (await readSettings(privet)).revision).not.toBe(revision);
  await Promise.all([add('a.test', {}), save(privet, 'PUT', 'options', { filterTimeout: 9 })]);
  expect(readFileSync(path)).toEqual(encoded(`${original}filter-timeout  9 # café\nforward a.test .\n`));
  await undoAll(privet);
  privet.write('config', original);
});
