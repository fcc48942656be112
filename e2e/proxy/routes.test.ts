import type { ServerResponse } from 'node:http';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { exchangeRaw, openRaw, openTunnel } from '../support/client.ts';
import { startParentProxy, startSocksServer } from '../support/forwarders.ts';
import { closedPort, listen, startEchoServer, startOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const LOGIN = 'Basic bWU6cHc=';
const [origin, echo, socks, parent, guarded, dead] = await Promise.all([
  startOrigin(),
  startEchoServer(),
  startSocksServer(),
  startParentProxy(),
  startParentProxy(LOGIN),
  closedPort(),
]);
const config = `
forward .parent.test ${parent.authority}
forward guarded.test ${guarded.authority}
forward-socks4 localhost ${socks.authority} .
forward-socks4a socks4a.test ${socks.authority} .
forward-socks5 socks5.test me:secret@${socks.authority} .
forward-socks5t socks5t.test ${socks.authority} .
forward-socks5 both.test ${socks.authority} parent.test:${parent.port}
forward 127.0.0.1/dead 127.0.0.1:${dead}
forward 127.0.0.1/dead/but-direct .
forward-socks5 127.0.0.1/dead-socks 127.0.0.1:${dead} .
`;
const actions = `
{+forward-override{forward .}}
/dead/overridden
{+forward-override{forward-webserver ${origin.authority}}}
hidden.test
{+forward-override{forward-socks5 nonsense}}
/unreadable
`;
const privet = await startPrivet({ config, actions });

async function echoesThrough(port: number, host: string, headers = '') {
  const tunnel = await openTunnel(port, `${host}:${echo.port}`, headers);
  tunnel.send('ping');
  return (await tunnel.until('ping')).endsWith('\r\n\r\nping');
}

describe('SOCKS', () => {
  test.each([
    ['localhost', { version: 4, host: '127.0.0.1' }],
    ['socks4a.test', { version: 4, host: 'socks4a.test' }],
    ['socks5.test', { version: 5, host: 'socks5.test', login: 'me:secret' }],
    ['socks5t.test', { version: 5, host: 'socks5t.test' }],
  ])('%s, for HTTP and CONNECT', async (host, asked) => {
    expect((await privet.ask(`http://${host}:${origin.port}/x`)).text).toBe('ok');
    expect(socks.requests.at(-1)).toEqual({ ...asked, port: origin.port });
    expect(await echoesThrough(privet.port, host)).toBe(true);
    expect(socks.requests.at(-1)).toEqual({ ...asked, port: echo.port });
  });

  test('then a parent proxy', async () => {
    expect((await privet.ask('http://both.test/x')).text).toBe('from the parent');
    expect(socks.requests.at(-1)).toMatchObject({ host: 'parent.test', port: parent.port });
    expect(await echoesThrough(privet.port, 'both.test')).toBe(true);
  });

  test.each([
    [1, 503],
    [2, 200],
  ])('with %i retries, two dropped connections give %i', async (retries, status) => {
    const proxy = await startPrivet({ config: `${config}forwarded-connect-retries ${retries}` });
    socks.connectionsToDrop = 2;
    expect((await proxy.ask(`http://socks5t.test:${origin.port}/`)).status).toBe(status);
  });
});

describe('a parent proxy', () => {
  test('gets the whole URL, and CONNECT', async () => {
    await privet.ask('http://www.parent.test/a/../b?');
    expect(parent.requests.at(-1)?.line).toBe('GET http://www.parent.test/a/../b?');
    expect(await echoesThrough(privet.port, 'parent.test')).toBe(true);
    expect(parent.requests.at(-1)?.line).toBe(`CONNECT parent.test:${echo.port}`);
  });

  test('gets no credentials, and cannot ask for any, by default', async () => {
    const answer = await privet.ask('http://guarded.test/', { headers: { 'Proxy-Authorization': LOGIN } });
    expect([guarded.requests.at(-1)?.login, answer.headers['proxy-authenticate']]).toEqual([undefined, undefined]);
    expect((await openTunnel(privet.port, 'guarded.test:443')).status).toBe(503);
  });

  test('can with enable-proxy-authentication-forwarding, which still keeps them from sites', async () => {
    const proxy = await startPrivet({ config: `${config}enable-proxy-authentication-forwarding 1` });
    const headers = { 'Proxy-Authorization': LOGIN };
    expect((await proxy.ask('http://guarded.test/')).headers['proxy-authenticate']).toBe('Basic realm="parent"');
    expect((await proxy.ask('http://guarded.test/', { headers })).status).toBe(200);
    expect((await openTunnel(proxy.port, 'guarded.test:443')).received()).toMatch(
      /^HTTP\/1.1 407 .*Proxy-Authenticate: Basic/s,
    );
    expect(await echoesThrough(proxy.port, 'guarded.test', `Proxy-Authorization: ${LOGIN}\r\n`)).toBe(true);
    await proxy.ask(origin.url, { headers });
    expect(origin.last().headers['proxy-authorization']).toBeUndefined();
  });
});

describe('choosing a route', () => {
  test.each(['/dead/but-direct', '/dead/overridden'])('%s goes directly', async (path) => {
    expect((await privet.ask(origin.url + path)).text).toBe('ok');
  });

  test('forward-webserver sends the path and the Host that was asked for', async () => {
    await privet.ask('http://hidden.test/x');
    expect(origin.last()).toMatchObject({ url: '/x', headers: { host: 'hidden.test' } });
  });

  test.each(['/dead', '/dead-socks', '/unreadable'])('%s fails closed', async (path) => {
    expect(await privet.ask(origin.url + path)).toMatchObject({
      status: 503,
      text: expect.stringContaining('Forwarding failed'),
    });
    expect(origin.requests.map(({ url }) => url)).not.toContain(path);
  });
});

describe('who may connect, and where', () => {
  test('the access list holds for clients, destinations, tunnels and the admin pages', async () => {
    const rules = `permit-access 127.0.0.0/8\ndeny-access 127.0.0.2\ndeny-access 127.0.0.3 127.0.0.1:${origin.port}`;
    const proxy = await startPrivet({ config: `${rules}\nconnection-sharing 1` });
    expect((await proxy.ask(origin.url)).status).toBe(200);
    for (const url of [origin.url, '/show-status'])
      await expect(proxy.ask(url, { localAddress: '127.0.0.2' })).rejects.toThrow();
    for (const host of ['127.0.0.1', '127.1', '0.0.0.0', '[::ffff:127.0.0.1]']) {
      expect((await proxy.ask(`http://${host}:${origin.port}/`, { localAddress: '127.0.0.3' })).status).toBe(403);
    }
    const client = await openRaw(proxy.port, { localAddress: '127.0.0.3' });
    client.send(`CONNECT ${origin.authority} HTTP/1.1\r\n\r\n`);
    expect(await client.until('\r\n')).toMatch(/^HTTP\/1.1 403 /);
  });

  test.each(['127.1', '0.0.0.0', '2130706433'])('the listener cannot be fetched as %s', async (host) => {
    const { status, text } = await privet.ask(`http://${host}:${privet.port}/api/session`, {
      headers: { Host: '127.0.0.1' },
    });
    // 0.0.0.0 is an address of the listener's, so it is served in place, with the client that asked.
    expect(host === '0.0.0.0' ? status === 200 : text.includes('does not connect to itself')).toBe(true);
  });

  test.each(['127.0.0.1', 'localhost', '127.1', '0.0.0.0', '[::ffff:127.0.0.1]'])(
    'no tunnel leads to the listener as %s',
    async (host) => {
      expect((await openTunnel(privet.port, `${host}:${privet.port}`)).status).toBe(403);
    },
  );

  test('a parent that is the proxy itself is refused', async () => {
    const proxy = await startPrivet();
    proxy.write('config', `${proxy.read('config')}forward / 127.0.0.1:${proxy.port}\n`);
    await expect.poll(async () => (await proxy.ask(origin.url)).text).toContain('does not connect to itself');
  });

  test('a diverted request is forwarded only with accept-intercepted-requests', async () => {
    const request = `GET /diverted HTTP/1.1\r\nHost: hidden.test\r\nConnection: close\r\n\r\n`;
    expect(await exchangeRaw(privet.port, request)).toMatch(/^HTTP\/1.1 403 .*accept-intercepted-requests/s);
    const proxy = await startPrivet({ actions, config: 'accept-intercepted-requests 1' });
    expect(await exchangeRaw(proxy.port, request)).toMatch(/^HTTP\/1.1 200 /);
    expect(origin.last().url).toBe('/diverted');
    expect((await proxy.ask('/by-address', { headers: { Host: origin.authority } })).text).toBe('ok');
    expect((await proxy.ask('/show-status')).text).toContain('Privet');
  });

  test('a diverted request that comes back through a port mapping is refused, and leaves room for others', async () => {
    const proxy = await startPrivet({ config: 'accept-intercepted-requests 1\nmax-client-connections 400' });
    const mapping = await listen(
      createServer((socket) => pipeline(socket, connect(proxy.port, '127.0.0.1'), socket, () => {})),
    );
    const looping = proxy.ask(mapping.url);
    await expect.poll(mapping.connections).toBeGreaterThan(60);
    expect((await proxy.ask(origin.url)).status).toBe(200);
    expect((await looping).text).toContain('leads back to this proxy');
    expect(mapping.connections()).toBeLessThan(100);
  });

  test('many like diverted requests are no loop, whether their site is slow or down', async () => {
    const proxy = await startPrivet({ config: 'accept-intercepted-requests 1' });
    const held: ServerResponse[] = [];
    const site = await startOrigin((_request, response) => {
      if (held.push(response) >= 100) for (const each of held) each.end();
      return undefined;
    });
    const statusesFrom = async (Host: string) => {
      const answers = await Promise.all(Array.from({ length: 100 }, () => proxy.ask('/same', { headers: { Host } })));
      return [...new Set(answers.map(({ status }) => status))];
    };
    expect(await statusesFrom(site.authority)).toEqual([200]);
    expect(await statusesFrom(`127.0.0.1:${dead}`)).toEqual([503]);
  });
});
