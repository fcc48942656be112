import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { openEditor } from '../editor/support.ts';
import { type AskOptions, ask, openRaw } from '../support/client.ts';
import { HAPROXY, startHaproxy } from '../support/haproxy.ts';
import { type Origin, startOrigin } from '../support/origins.ts';
import { type Privet, startIn, writeSetup } from '../support/privet.ts';

const CLIENTS = Array.from({ length: 16 }, (_, index) => `127.0.1.${index + 1}`);

if (!HAPROXY) console.warn('HAProxy is not installed, so the tests of several Privets behind it are skipped.');

// Only Linux takes every address from 127.0.0.0/8 as its own.
describe.skipIf(!HAPROXY || process.platform !== 'linux')('two Privets behind HAProxy', () => {
  let origin: Origin;
  let first: Privet;
  let second: Privet;
  let port: number;

  const askAs = (localAddress: string, url: string, options?: AskOptions) =>
    ask(port, url, { localAddress, ...options });
  const tokenFor = async (client: string) => JSON.parse((await askAs(client, '/api/session')).text).token;

  async function clientOf(privet: Privet) {
    const { token } = (await privet.api('GET', '/api/session')).json;
    for (const client of CLIENTS) if ((await tokenFor(client)) === token) return client;
    throw new Error('HAProxy sends no client to this Privet');
  }

  async function throughTunnel(localAddress: string) {
    const tunnel = await openRaw(port, { localAddress });
    tunnel.send(`CONNECT ${origin.authority} HTTP/1.1\r\n\r\nGET / HTTP/1.0\r\n\r\n`);
    await tunnel.closed;
    return tunnel.received();
  }

  beforeAll(async () => {
    origin = await startOrigin();
    const folder = writeSetup({
      config: `proxy-protocol-from 127.0.0.10
permit-access 127.0.0.0/8
deny-access 127.0.0.2
enable-edit-actions 1
client-specific-tag strict Blocks more`,
      actions: '{+block{Strict}}\nCLIENT-TAG:^strict$\n',
    });
    const start = (name: string) => startIn(folder, { XDG_STATE_HOME: join(folder, name) });
    [first, second] = await Promise.all([start('first'), start('second')]);
    port = await startHaproxy(first, second);
  });

  test('a rule saved on one, through the balancer, holds on both', async () => {
    const [editor, other] = [await clientOf(first), await clientOf(second)];
    expect((await askAs(other, `${origin.url}/ad`)).status).toBe(200);
    const { text, version } = JSON.parse((await askAs(editor, '/api/editor/file?f=user')).text);
    const saved = await askAs(editor, '/api/editor/files', {
      method: 'PUT',
      headers: { 'X-Privet-Token': await tokenFor(editor), 'Content-Type': 'application/json' },
      body: JSON.stringify({ drafts: [{ f: 'user', version, text: `${text}{+block{Ad}}\n/ad\n` }] }),
    });
    expect(saved.status).toBe(200);
    expect((await askAs(editor, `${origin.url}/ad`)).status).toBe(403);
    await expect.poll(async () => (await askAs(other, `${origin.url}/ad`)).status).toBe(403);
  });

  test.each(['direct', 'proxy'] as const)('the admin app opens through the balancer (%s)', async (via) => {
    const balanced = { ...first, port, url: `http://127.0.0.1:${port}` };
    const { page, expectClean } = await openEditor(balanced, '?f=user', { via });
    await page.getByText('CLIENT-TAG:^strict$').first().waitFor();
    await expectClean();
  });

  test('the access list and client tags see the real client', async () => {
    await expect(askAs('127.0.0.2', `${origin.url}/`)).rejects.toThrow();
    const headers = { Referer: 'http://p.p/client-tags' };
    await askAs('127.0.0.3', 'http://p.p/toggle-client-tag?tag=strict&toggle-state=1', { headers });
    expect((await askAs('127.0.0.3', `${origin.url}/`)).status).toBe(403);
    for (const client of CLIENTS) expect((await askAs(client, `${origin.url}/`)).status).toBe(200);
  });

  test('one stops under load, and no request or tunnel fails', async () => {
    const clients = [await clientOf(first), await clientOf(second)];
    const failures: string[] = [];
    let isOver = false;
    async function keepAsking(attempt: () => Promise<string>) {
      while (!isOver) {
        const answer = await attempt().catch(String);
        if (!answer.endsWith('ok')) failures.push(answer);
      }
    }
    async function moreTraffic() {
      const enough = origin.requests.length + 50;
      await expect.poll(() => origin.requests.length).toBeGreaterThan(enough);
    }
    const load = clients.flatMap((client) => [
      keepAsking(async () => (await askAs(client, `${origin.url}/`)).text),
      keepAsking(() => throughTunnel(client)),
    ]);
    try {
      await moreTraffic();
      expect(await first.stop()).toBe(0);
      await moreTraffic();
    } finally {
      isOver = true;
      await Promise.all(load);
    }
    expect(failures).toEqual([]);
  });
});
