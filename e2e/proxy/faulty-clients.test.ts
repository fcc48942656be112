import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { exchangeRaw, openRaw, readAnswer } from '../support/client.ts';
import { listen, startOrigin, startRawOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';
import { descriptorsOf, heapOf, isLinux, peakMegabytesOf, WITH_PROBE } from '../support/resources.ts';

const origin = await startOrigin(({ url }) => ({ body: `<${url}>` }));
const privet = await startPrivet();
const get = (url: string, more = '') => `GET ${url} HTTP/1.1\r\nHost: a\r\n${more}\r\n`;
const LONG = 240_000;

test.each([
  ['a length and chunks', 'Content-Length: 4\r\nTransfer-Encoding: chunked\r\n', 400],
  ['two lengths', 'Content-Length: 4\r\nContent-Length: 5\r\n', 400],
  ['a space before the colon', 'Transfer-Encoding : chunked\r\n', 400],
  ['a folded header', 'X: a\r\n Transfer-Encoding: chunked\r\n', 400],
  ['an unknown transfer coding', 'Transfer-Encoding: gzip, chunked\r\n', 501],
  ['two hosts', 'Host: b\r\n', 400],
  ['too many headers', 'b:\r\n'.repeat(30_000), 431],
  ['headers past the limit', `X: ${'a'.repeat(300_000)}\r\n`, 431],
])('a request with %s is refused and never forwarded', async (_name, headers, status) => {
  const answer = await exchangeRaw(
    privet.port,
    `POST ${origin.url}/refused HTTP/1.1\r\nHost: a\r\n${headers}\r\n0\r\n\r\n`,
  );
  expect(answer).toMatch(new RegExp(`^HTTP/1.1 ${status} `));
  expect(origin.requests.map(({ url }) => url)).not.toContain('/refused');
});

test('64 KB of cookies pass both ways', async () => {
  const cookie = `a=${'x'.repeat(65_536)}`;
  const site = await startOrigin(({ headers }) => ({ headers: { 'Set-Cookie': headers.cookie } }));
  expect((await privet.ask(site.url, { headers: { Cookie: cookie } })).headers['set-cookie']).toEqual([cookie]);
});

test('pipelined requests reach the origin in order, and are answered in order', async () => {
  const paths = Array.from({ length: 50 }, (_, index) => `/pipelined/${index}`);
  const requests = paths.map((path) => get(origin.url + path)).join('');
  const answers = await exchangeRaw(privet.port, requests + get('http://p.p/robots.txt', 'Connection: close\r\n'));
  expect(answers.match(/<\/pipelined\/\d+>|Disallow/g)).toEqual([...paths.map((path) => `<${path}>`), 'Disallow']);
  expect(origin.requests.slice(-50).map(({ url }) => url)).toEqual(paths);
});

test('garbage after a sound request does not cost it its answer', async () => {
  expect(await exchangeRaw(privet.port, `${get(`${origin.url}/sound`)}\x01 garbage\r\n\r\n`)).toMatch(
    /^HTTP\/1.1 200 .*<\/sound>/s,
  );
});

test.each([
  ['GET http://socks.test/ HTTP/1.1\r\nHost: a\r\n\r\n'],
  ['CONNECT parent.test:443 HTTP/1.1\r\n\r\n'],
  ['GET http://parent.test/ HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n'],
])('a silent forwarder is let go when the client leaves: %j', async (request) => {
  const silent = await startRawOrigin(() => {});
  const proxy = await startPrivet({
    config: `forward-socks5 socks.test ${silent.authority} .\nforward parent.test ${silent.authority}`,
  });
  const client = await openRaw(proxy.port);
  client.send(request);
  await expect.poll(() => silent.received).not.toBe('');
  client.socket.destroy();
  await expect.poll(() => silent.sockets.size).toBe(0);
});

test('a half-closed HTTP/1.0 client whose answer stalls gets a reset, not an end', async () => {
  const site = await startRawOrigin((socket) => socket.write('HTTP/1.1 200 OK\r\n\r\npart'));
  const client = await openRaw(privet.port);
  client.send(`GET ${site.url}/ HTTP/1.0\r\n\r\n`);
  await client.until('part');
  client.socket.end();
  expect(await client.closed).toEqual({ hadError: true });
});

test('a client that half-closes still gets its answer', async () => {
  const client = await openRaw(privet.port);
  client.socket.end(get('http://p.p/t'));
  await client.closed;
  expect(client.received()).toContain('GIF89a');
});

describe('after socket-timeout', async () => {
  const strict = await startPrivet({ config: 'socket-timeout 2' });

  test('a client that drips its headers is sent away', async () => {
    const client = await openRaw(strict.port);
    client.send(`GET ${origin.url}/ HTTP/1.1\r\n`);
    const drip = setInterval(() => client.send('X: y\r\n'), 200);
    await client.until('408').finally(() => clearInterval(drip));
    await client.closed;
  });

  test('the origin of a client that never reads is let go', async () => {
    const site = await startOrigin(() => ({ body: Buffer.alloc(2 ** 26) }));
    const client = await openRaw(strict.port);
    client.socket.pause().write(get(`${site.url}/`));
    await expect.poll(site.connections).toBe(1);
    await expect.poll(() => site.sockets.size).toBe(0);
  });
});

test('an upload that the client abandons never looks whole to the origin', async () => {
  const site = await startRawOrigin(() => {});
  const client = await openRaw(privet.port);
  client.send(`POST ${site.url}/ HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n`);
  await expect.poll(() => site.received).toContain('half');
  client.socket.destroy();
  await expect.poll(() => site.sockets.size).toBe(0);
  expect(site.received).not.toContain('0\r\n\r\n');
});

test.runIf(isLinux)(
  'after 10,000 aborts, descriptors and heap are back where they were',
  { timeout: LONG },
  async () => {
    const proxy = await startPrivet({
      env: WITH_PROBE,
      actions: '{+filter{any}}\n/filtered\n',
      filters: 'FILTER: any\ns/a/b/\n',
    });
    const site = await listen(createServer((_request, response) => response.write('never the end')));
    const kinds = [
      { text: get(`${site.url}/`), waitsForAnswer: true },
      { text: `CONNECT ${site.authority} HTTP/1.1\r\n\r\n`, waitsForAnswer: true },
      { text: get(`${site.url}/filtered`), waitsForAnswer: false },
      { text: `POST ${site.url}/ HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\nhalf`, waitsForAnswer: true },
      { text: 'GET http://half', waitsForAnswer: false },
    ];
    const abortEach = (round: number) =>
      [...kinds, ...kinds, ...kinds, ...kinds].map(async ({ text, waitsForAnswer }) => {
        const socket = connect(proxy.port, '127.0.0.1');
        await new Promise((done) => socket.write(text, done));
        if (waitsForAnswer) await once(socket, 'data');
        if (round % 10 === 0) socket.destroy();
        else socket.resetAndDestroy();
      });
    const abort = async (count: number) => {
      for (let round = 0; round < count / 20; round++) await Promise.all(abortEach(round));
      await expect.poll(() => site.sockets.size).toBe(0);
    };
    // The first ones fill the live log and compile the code.
    await abort(3000);
    const before = { descriptors: descriptorsOf(proxy), heap: await heapOf(proxy) };
    await abort(10_000);
    await expect.poll(() => descriptorsOf(proxy)).toBeLessThanOrEqual(before.descriptors + 3);
    expect(await heapOf(proxy)).toBeLessThan(before.heap + 5);
  },
);

test('2,000 connections stay open; past max-client-connections comes a 503, then recovery', {
  timeout: LONG,
}, async () => {
  const proxy = await startPrivet({ config: 'max-client-connections 2000' });
  const clients = [];
  while (clients.length < 2000)
    clients.push(...(await Promise.all(Array.from({ length: 100 }, () => openRaw(proxy.port)))));
  expect(await proxy.ask(origin.url)).toMatchObject({
    status: 503,
    text: expect.stringContaining('max-client-connections'),
  });
  for (const client of [clients[0], clients[1999]]) {
    client?.send(get(`${origin.url}/still`));
    await client?.until('</still>');
  }
  for (const client of clients) client.socket.destroy();
  await expect.poll(async () => (await proxy.ask(origin.url)).status).toBe(200);
});

const GIGABYTES = Number(process.env.GIGABYTES ?? 5);

test.runIf(isLinux)(`${GIGABYTES} GB go down and up in flat memory`, { timeout: 2 * LONG }, async () => {
  const SIZE = GIGABYTES * 2 ** 30;
  const block = Buffer.alloc(2 ** 20);
  const flood = () => Readable.from(Array.from({ length: SIZE / block.length }, () => block));
  const count = async (stream: Readable) => {
    let size = 0;
    stream.on('data', (chunk) => {
      size += chunk.length;
    });
    await once(stream, 'end');
    return size;
  };
  const site = await listen(
    createServer({ requestTimeout: 0 }, async (incoming, response) => {
      if (incoming.method === 'PUT') response.end(String(await count(incoming)));
      else flood().pipe(response.writeHead(200, { 'Content-Length': SIZE }));
    }),
  );
  const proxy = await startPrivet();
  const send = (method: string) =>
    request({ host: '127.0.0.1', port: proxy.port, path: site.url, method, agent: false });
  const [download] = await once(send('GET').end(), 'response');
  expect(await count(download)).toBe(SIZE);
  const [upload] = await once(flood().pipe(send('PUT')), 'response');
  expect((await readAnswer(upload)).text).toBe(String(SIZE));
  expect(peakMegabytesOf(proxy)).toBeLessThan(250);
});
