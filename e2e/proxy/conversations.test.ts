import { execFile } from 'node:child_process';
import { Agent, createServer } from 'node:http';
import { connect, type Socket } from 'node:net';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { openRaw, openTunnel } from '../support/client.ts';
import { PAIRINGS, siteTls, startInspecting } from '../support/inspected.ts';
import { listen, startOrigin, startRawOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const tls = await siteTls();
const privet = await startInspecting({
  actions: '{+client-body-filter{pets}}\n/filtered\n{+downgrade-http-version}\n/old\n{+block}\n/blocked\n',
  filters: 'CLIENT-BODY-FILTER: pets\ns/cat/fox/\n',
});

describe('Expect: 100-continue', () => {
  const put = (url: string, length = 3) =>
    `PUT ${url} HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\ncontent-LENGTH: ${length}\r\n\r\n`;

  test('reaches the site, whose refusal spares the upload', async () => {
    const site = await startRawOrigin((socket) => socket.write('HTTP/1.1 401 Who\r\nContent-Length: 0\r\n\r\n'));
    const client = await openRaw(privet.port);
    client.send(put(`${site.url}/a/../b`, 30_000_000));
    expect(await client.until('\r\n\r\n')).toMatch(/^HTTP\/1.1 401 /);
    expect(site.received).toBe(put('/a/../b', 30_000_000));
  });

  test('is not invited where the request is blocked', async () => {
    const client = await openRaw(privet.port);
    client.send(put('http://a.test/blocked'));
    expect(await client.until('\r\n\r\n')).toMatch(/^HTTP\/1.1 403 /);
  });

  test.each([
    ['/plain', '100-continue', 'cat'],
    ['/filtered', undefined, 'fox'],
    ['/old', undefined, 'cat'],
  ])('for %s gets one invitation', async (path, expectSeen, body) => {
    const site = await startOrigin();
    const client = await openRaw(privet.port);
    client.send(put(site.url + path));
    await client.until('100 Continue');
    client.send('cat');
    expect((await client.until('200 OK')).match(/100 Continue/g)).toHaveLength(1);
    expect([site.last().headers.expect, String(site.last().body)]).toEqual([expectSeen, body]);
    expect(client.received().includes('Connection: close')).toBe(path === '/old');
  });

  test.each(PAIRINGS)("from %s to %s is the site's to answer", async (client, protocol) => {
    const site = await startOrigin(undefined, { tls, protocol });
    site.server.on('checkContinue', (request, response) => {
      if (request.url === '/refused') return response.writeHead(401).end();
      response.writeContinue();
      return request.pipe(response);
    });
    const { ask } = await privet.open(site, client);
    const upload = { method: 'PUT', headers: { Expect: '100-continue' }, body: 'cat' };
    expect(await ask('/taken', upload)).toMatchObject({ text: 'cat', interim: [{ status: 100 }] });
    expect(await ask('/refused', upload)).toMatchObject({ status: 401, interim: [] });
  });
});

test('interim responses reach an HTTP/1.1 client, and no HTTP/1.0 one', async () => {
  const interim = 'HTTP/1.1 102 Processing\r\n\r\nHTTP/1.1 199 Odd\r\nX: \xe9\r\n\r\n';
  const site = await startRawOrigin((socket) => socket.write(`${interim}HTTP/1.1 204 Fine\r\n\r\n`, 'latin1'));
  for (const [version, expected] of [
    ['1.1', interim],
    ['1.0', ''],
  ]) {
    const client = await openRaw(privet.port);
    client.send(`GET ${site.url}/ HTTP/${version}\r\nHost: a\r\n\r\n`);
    expect((await client.until('204 Fine')).split('HTTP/1.1 204')[0]).toBe(expected);
  }
});

test('a connection with a login stays with its client, also after a pause and under connection-sharing', async () => {
  const loggedIn = new WeakSet<object>();
  const site = await startOrigin(({ headers }, { socket }) => {
    if (headers.authorization && socket) loggedIn.add(socket);
    return socket && loggedIn.has(socket)
      ? { body: 'in' }
      : { status: 401, headers: { 'WWW-Authenticate': 'Basic realm="a", NTLM' } };
  });
  const proxy = await startPrivet({ config: 'connection-sharing 1\nkeep-alive-timeout 30' });
  const agent = new Agent({ keepAlive: true });
  await proxy.ask(site.url, { agent, headers: { Authorization: 'NTLM x' } });
  expect((await proxy.ask(site.url)).status).toBe(401);
  await new Promise((resolve) => setTimeout(resolve, 1200));
  expect((await proxy.ask(site.url, { agent, method: 'POST', body: 'late' })).text).toBe('in');
  agent.destroy();
  await expect.poll(() => site.sockets.size).toBe(0);
});

describe('a parent that is asked for a tunnel', () => {
  const CHALLENGE = Buffer.concat([
    Buffer.from('NTLMSSP\0\x02\0\0\0'),
    Buffer.alloc(8),
    Buffer.of(1, 2, 0, 0),
    Buffer.from('12345678'),
  ]);

  test.each([
    ['a length', 'Content-Length: 3\r\n\r\nwho'],
    ['chunks', 'Transfer-Encoding: chunked\r\n\r\n3\r\nwho\r\n0\r\n\r\n'],
  ])('can log curl in with NTLM, where its challenge has %s', async (_name, framing) => {
    const site = await startOrigin();
    const challenged = new WeakSet<Socket>();
    const server = createServer().on('connect', ({ headers }, socket: Socket) => {
      const step = Buffer.from(headers['proxy-authorization']?.slice(5) ?? '', 'base64')[8];
      if (step === 3 && challenged.has(socket)) {
        socket.write('HTTP/1.1 200 OK\r\n\r\n');
        socket.pipe(connect(site.port, '127.0.0.1')).pipe(socket);
        return;
      }
      challenged.add(socket);
      socket.write(`HTTP/1.1 407 Who\r\nProxy-Authenticate: NTLM ${CHALLENGE.toString('base64')}\r\n${framing}`);
      server.emit('connection', socket);
    });
    const parent = await listen(server);
    const proxy = await startPrivet({
      config: `forward / ${parent.authority}\nenable-proxy-authentication-forwarding 1`,
    });
    const options = ['-q', '-sS', '-p', '--noproxy', '', '-x', proxy.url, '--proxy-ntlm', '-U', 'u:p', site.url];
    expect((await promisify(execFile)('curl', options)).stdout).toBe('ok');
    await expect.poll(() => parent.sockets.size).toBe(0);
  });

  test.each([
    [403, 403],
    [504, 504],
    [302, 503],
  ])('and answers %i is passed on as %i', async (status, expected) => {
    const parent = await startRawOrigin((socket) => socket.write(`HTTP/1.1 ${status} No\r\nContent-Length: 0\r\n\r\n`));
    const proxy = await startPrivet({ config: `forward / ${parent.authority}` });
    expect((await openTunnel(proxy.port, 'a.test:443')).status).toBe(expected);
  });
});
