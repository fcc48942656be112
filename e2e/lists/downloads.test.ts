import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { type EverySite, isBlocked, listsOf, startEverySite } from '../support/lists.ts';
import { type Canned, closedPort, type Origin, startOrigin } from '../support/origins.ts';
import { type Privet, startIn, startPrivet } from '../support/privet.ts';

const LAST_MODIFIED = 'Tue, 01 Sep 2026 10:00:00 GMT';
const GOOD: Canned = {
  headers: { ETag: '"one"', 'Last-Modified': LAST_MODIFIED },
  body: '! Title: Remote\n! Expires: 2 days\n||ads.test^\n',
};

let sites: EverySite;
let config: string;

beforeAll(async () => {
  sites = await startEverySite();
  config = `${sites.forward}forward 127.0.0.1 .\n`;
});

/** The newest list, once its download has ended. */
async function afterDownload(privet: Privet, path: string, body: object) {
  await privet.api('POST', path, body);
  await expect.poll(async () => (await listsOf(privet)).at(-1).isUpdating).toBe(false);
  return (await listsOf(privet)).at(-1);
}

const subscribe = (privet: Privet, source: string) => afterDownload(privet, '/api/lists', { source });
const update = (privet: Privet) => afterDownload(privet, '/api/lists/update', {});

describe('a subscription', () => {
  let server: Origin;
  let privet: Privet;

  beforeAll(async () => {
    server = await startOrigin((_request, response) => {
      if (server.next.status !== 0) return server.next;
      response.writeHead(200, { 'Content-Length': 1000 }).write('other.test\n', () => response.destroy());
      return undefined;
    });
    server.next = GOOD;
    privet = await startPrivet({ config: `${config}blocklist ${server.url}/list.txt` });
  });

  test('is downloaded at the start, and next when the list says', async () => {
    await expect.poll(() => listsOf(privet)).toMatchObject([{ isUpdating: false, rules: { network: 1 } }]);
    const [list] = await listsOf(privet);
    expect(list.name).toBe('Remote');
    expect(list.nextCheckAt - list.checkedAt).toBe(48 * 3_600_000);
    expect(await isBlocked(privet, 'http://ads.test/')).toBe(true);
  });

  test('asks whether its copy is still current', async () => {
    server.next = { status: 304 };
    expect((await update(privet)).problem).toBeUndefined();
    expect(server.last().headers).toMatchObject({ 'if-none-match': '"one"', 'if-modified-since': LAST_MODIFIED });
    expect(await isBlocked(privet, 'http://ads.test/')).toBe(true);
  });

  const gzip = { 'Content-Encoding': 'gzip' };
  test.each<[string, Canned]>([
    ['status 500', { status: 500, body: 'other.test' }],
    ['it is empty', { body: '' }],
    ['it is empty', { body: '! Title: Only a header\n' }],
    ['it is a web page', { body: '\ufeff\n<!DOCTYPE html>\nother.test\n' }],
    ['no rule', { body: '{"error":"see https://example.test/limits"}' }],
    ['no rule', { body: 'Too many requests\n' }],
    ['not text', { body: Buffer.from([0x50, 0x4b, 3, 4, 0, 0, 1]) }],
    ['broke off', { status: 0 }],
    ['damaged', { headers: gzip, body: gzipSync('other.test\n').subarray(0, 20) }],
    ['larger than 64 MB', { headers: gzip, body: gzipSync(Buffer.alloc(65 * 2 ** 20, 'a'), { level: 1 }) }],
    ['larger than 64 MB', { body: Buffer.alloc(65 * 2 ** 20, 'a') }],
    ['more than 5 times', { status: 302, headers: { Location: '/again' } }],
    ['not http or https', { status: 302, headers: { Location: 'file:///list.txt' } }],
  ])('keeps the last good copy and says: %s', async (problem, reply) => {
    server.next = reply;
    expect(await update(privet)).toMatchObject({ problem: expect.stringContaining(problem), rules: { network: 1 } });
    expect(await isBlocked(privet, 'http://ads.test/')).toBe(true);
  });

  test('takes a new, gzipped copy in place of the old', async () => {
    server.next = { headers: gzip, body: gzipSync('0.0.0.0 new.test\n') };
    expect((await update(privet)).problem).toBeUndefined();
    expect([await isBlocked(privet, 'http://ads.test/'), await isBlocked(privet, 'http://new.test/')]).toEqual([
      false,
      true,
    ]);
  });

  test('is in force at once after a restart, and is asked for only when it is due', async () => {
    await privet.stop();
    const asked = server.requests.length;
    privet = await startIn(privet.folder);
    expect(await isBlocked(privet, 'http://new.test/')).toBe(true);
    expect(await listsOf(privet)).toMatchObject([{ isUpdating: false }]);
    expect(server.requests).toHaveLength(asked);

    await privet.stop();
    const folder = join(privet.stateFolder, 'lists');
    const facts = join(folder, readdirSync(folder).find((name) => name.endsWith('.list.json')) ?? '');
    writeFileSync(facts, JSON.stringify({ ...JSON.parse(readFileSync(facts, 'utf8')), checkedAt: 1 }));
    server.next = GOOD;
    privet = await startIn(privet.folder);
    await expect.poll(() => isBlocked(privet, 'http://ads.test/')).toBe(true);
  });

  test('is not asked for while it is off, and leaves no copy when it is removed', async () => {
    const source = `${server.url}/list.txt`;
    await privet.api('PUT', '/api/lists/switch', { source, isOn: false });
    const asked = server.requests.length;
    await update(privet);
    expect(server.requests).toHaveLength(asked);
    await privet.api('DELETE', `/api/lists?source=${encodeURIComponent(source)}`);
    expect(readdirSync(join(privet.stateFolder, 'lists')).filter((name) => name.includes('.list'))).toEqual([]);
  });
});

test('a download follows redirects and the forwarding rules', async () => {
  sites.pages['http://lists.test/old'] = { status: 301, headers: { Location: 'new' } };
  sites.pages['http://lists.test/new'] = GOOD;
  const privet = await startPrivet({ config });
  expect(await subscribe(privet, 'http://lists.test/old')).toMatchObject({ rules: { network: 1 } });
});

test('a download does not go round a forwarder that is down', async () => {
  const server = await startOrigin(() => GOOD);
  const privet = await startPrivet({
    config: `enable-edit-actions 1\nforward-socks5 / 127.0.0.1:${await closedPort()} .`,
  });
  expect((await subscribe(privet, server.url)).problem).toContain('is closed');
  expect(server.connections()).toBe(0);
});

test('a download that hangs holds up neither the start nor the stop', async () => {
  const server = await startOrigin(() => undefined);
  const privet = await startPrivet({ config: `blocklist ${server.url}` });
  await expect.poll(() => server.requests).toHaveLength(1);
  expect(await privet.stop()).toBe(0);
});

test('https is verified, and never left for http', async () => {
  const authority = await makeCertificate('Lists test', { isAuthority: true });
  const plain = await startOrigin(() => GOOD);
  const respond = ({ url }: { url?: string }) =>
    url === '/' ? GOOD : { status: 302, headers: { Location: plain.url } };
  const trusted = await startOrigin(respond, { tls: await makeCertificate('127.0.0.1', { issuer: authority }) });
  const selfSigned = await startOrigin(respond, { tls: await makeCertificate('127.0.0.1') });
  const privet = await startPrivet({
    config: `${config}ca-directory .\ntrusted-cas-file ca.pem`,
    files: { 'ca.pem': authority.cert },
  });
  expect(await subscribe(privet, trusted.url)).toMatchObject({ rules: { network: 1 } });
  expect((await subscribe(privet, selfSigned.url)).problem).toContain('self-signed');
  expect((await subscribe(privet, `${trusted.url}/moved`)).problem).toContain('from https to http');
  expect([...plain.requests, ...selfSigned.requests]).toEqual([]);
});

test('the API takes no path and no second line, and nothing while editing is off', async () => {
  const privet = await startPrivet({ config, files: { 'secret.txt': 'secret.test' } });
  const before = privet.read('config');
  const url = 'http://lists.test/a';
  for (const source of ['secret.txt', `file://${privet.folder}/secret.txt`, `${url}\ntoggle 0`, `${url}\\`, '']) {
    expect((await privet.api('POST', '/api/lists', { source })).status).toBe(422);
    expect((await privet.api('PUT', '/api/lists/switch', { source, isOn: true })).status).toBe(404);
  }
  const site = 'a.test\ntoggle 0';
  expect((await privet.api('PUT', '/api/lists/element-hiding', { site, isOn: false })).status).toBe(422);
  expect(privet.read('config')).toBe(before);

  const locked = await startPrivet({ config: `${config}enable-edit-actions 0\nblocklist a`, files: { a: 'a.test' } });
  const answers = await Promise.all([
    locked.api('POST', '/api/lists', { source: url }),
    locked.api('DELETE', '/api/lists?source=a'),
    locked.api('PUT', '/api/lists/switch', { source: 'a', isOn: false }),
    locked.api('POST', '/api/lists/update', {}),
    locked.api('PUT', '/api/lists/element-hiding', { site: 'a.test', isOn: false }),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([403, 403, 403, 403, 403]);
});
