import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { Agent, createServer, METHODS, request, type ServerResponse } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import { networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { exchangeRaw, openRaw, openTunnel } from '../support/client.ts';
import { closedPort, listen, startEchoServer, startOrigin, startRawOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const privet = await startPrivet();
const origin = await startOrigin();
const raw = await startRawOrigin((socket) => socket.write('HTTP/1.1 204 Fine\r\n\r\n'));
const hasIPv6 = Object.values(networkInterfaces()).some((each) => each?.some(({ address }) => address === '::1'));

/** What the origin receives, byte for byte, for a request to `target` with these further lines. */
async function onTheWire(method: string, target: string, rest: string) {
  raw.received = '';
  const client = await openRaw(privet.port);
  client.send(`${method} ${raw.url}${target} HTTP/1.1\r\nhOsT: ${raw.authority}\r\n${rest}`);
  await client.until('204 Fine');
  return () => raw.received.replace(`hOsT: ${raw.authority}\r\n`, '');
}

async function answerTo(reply: string) {
  const site = await startRawOrigin((socket) => socket.end(reply, 'latin1'));
  return exchangeRaw(privet.port, `GET ${site.url}/ HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n`);
}

describe('the origin gets the request as it was sent', () => {
  test.each(['/a/../b//c', '/x?', '/%7e%zz?a=%20&b=+', '/{a}|"b"\\^`', '//other.test/'])(
    'target %s',
    async (target) => {
      const received = await onTheWire('GET', target, '\r\n');
      expect(received()).toBe(`GET ${target} HTTP/1.1\r\n\r\n`);
    },
  );

  test('headers keep their case, order, repeats and bytes', async () => {
    const headers =
      'x-LOWER: 1\r\nCookie: a=1\r\nX-Two:  a  b\r\nCookie: b=2\r\nX-Empty: \r\nX-Bytes: \xe4\xff\r\n\r\n';
    const received = await onTheWire('GET', '/', headers);
    expect(received()).toBe(`GET / HTTP/1.1\r\n${headers.replace(':  ', ': ')}`);
  });

  test('hop-by-hop headers are removed, also those that Connection names', async () => {
    const hops =
      'Proxy-Connection: keep-alive\r\nKeep-Alive: 5\r\nTE: trailers\r\nProxy-Authorization: x\r\nX-Hop: 1\r\n';
    const received = await onTheWire('GET', '/', `Connection: X-Hop, Host\r\n${hops}X-End: 1\r\n\r\n`);
    expect(received()).toBe('GET / HTTP/1.1\r\nConnection: keep-alive\r\nX-End: 1\r\n\r\n');
  });

  test('a chunked DELETE stays chunked', async () => {
    const message = 'Transfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\n\r\n';
    await expect.poll(await onTheWire('DELETE', '/', message)).toBe(`DELETE / HTTP/1.1\r\n${message}`);
  });

  test.each(['POST', 'DELETE', 'OPTIONS'])('%s without a body gets no framing', async (method) => {
    expect((await onTheWire(method, '/', '\r\n'))()).toBe(`${method} / HTTP/1.1\r\n\r\n`);
  });

  test('every method that Node reads is forwarded', async () => {
    for (const method of METHODS.filter((each) => each !== 'CONNECT')) {
      await privet.ask(origin.url, { method });
      expect(origin.last().method).toBe(method);
    }
  });

  test('Max-Forwards counts down for TRACE, and stops at 0', async () => {
    await privet.ask(origin.url, { method: 'TRACE', headers: { 'Max-Forwards': '1' } });
    expect(origin.last().headers['max-forwards']).toBe('0');
    expect((await privet.ask(origin.url, { method: 'TRACE', headers: { 'Max-Forwards': '0' } })).status).toBe(501);
  });

  test('an offer of HTTP/2 is dropped, and the body still arrives', async () => {
    const headers = { Connection: 'Upgrade, HTTP2-Settings', Upgrade: 'h2c', 'HTTP2-Settings': 'x' };
    expect((await privet.ask(origin.url, { method: 'POST', headers, body: 'hi' })).text).toBe('ok');
    expect(origin.last().headers.upgrade).toBeUndefined();
    expect(origin.last().body.toString()).toBe('hi');
  });

  test.runIf(hasIPv6)('an IPv6 origin is reached, also by tunnel', async () => {
    const site = await startOrigin(undefined, { host: '::1' });
    expect((await privet.ask(site.url)).text).toBe('ok');
    expect((await openTunnel(privet.port, site.authority)).status).toBe(200);
  });
});

describe('the client gets the response as it was sent', () => {
  test('status text and headers keep their case, order, repeats and bytes, and nothing marks the proxy', async () => {
    const head =
      'HTTP/1.1 299 Tr\xe8s bien\r\nset-COOKIE: a\r\nX: 1\r\nSet-Cookie: b\r\nContent-Disposition: \xc3\xa4\r\n';
    expect(await answerTo(`${head}Keep-Alive: 1\r\nContent-Length: 2\r\n\r\nhi`)).toBe(
      `${head}Content-Length: 2\r\nConnection: close\r\n\r\nhi`,
    );
  });

  test('lines may end in a bare LF, also between chunks', async () => {
    const answer = await answerTo('HTTP/1.1 200 OK\nTransfer-Encoding: chunked\nX: 1\n\n2\nhi\n0\n\n');
    expect(answer).toMatch(/^HTTP\/1.1 200 OK\r\nX: 1\r\n.*\r\n\r\n2\r\nhi\r\n0\r\n\r\n$/s);
  });

  test('trailers are passed on', async () => {
    const answer = await answerTo('HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\na\r\n0\r\nSum: 1\r\n\r\n');
    expect(answer).toContain('0\r\nSum: 1\r\n\r\n');
  });

  test('an HTTP/1.0 client is forwarded as one, and gets no chunks', async () => {
    const site = await startRawOrigin((socket) =>
      socket.end('HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\n\r\n'),
    );
    expect(await exchangeRaw(privet.port, `GET ${site.url}/ HTTP/1.0\r\n\r\n`)).toBe(
      'HTTP/1.1 200 OK\r\nConnection: close\r\n\r\nhi',
    );
    expect(site.received).toBe(`GET / HTTP/1.0\r\nHost: ${site.authority}\r\nConnection: close\r\n\r\n`);
  });
});

describe('connections', () => {
  test('both sides are kept alive', async () => {
    const site = await startOrigin();
    const client = await openRaw(privet.port);
    for (const body of ['one', 'two', 'three']) {
      site.next = { body };
      client.send(`GET ${site.url}/ HTTP/1.1\r\nHost: a\r\n\r\n`);
      await client.until(`${body}\r\n0\r\n\r\n`);
    }
    expect(site.connections()).toBe(1);
    client.socket.destroy();
    await expect.poll(() => site.sockets.size).toBe(0);
  });

  test.each([
    ['', 2],
    ['connection-sharing 1', 1],
  ])('with "%s", two clients use %i outgoing connections', async (config, expected) => {
    const [proxy, site] = await Promise.all([startPrivet({ config }), startOrigin()]);
    for (let client = 0; client < 2; client++) await proxy.ask(site.url, { agent: new Agent({ keepAlive: true }) });
    expect(site.connections()).toBe(expected);
  });

  test('keep-alive-timeout 0 closes both sides', async () => {
    const proxy = await startPrivet({ config: 'keep-alive-timeout 0' });
    expect((await proxy.ask(origin.url, { agent: new Agent({ keepAlive: true }) })).headers.connection).toBe('close');
    expect(origin.last().headers.connection).toBe('close');
  });

  test('both bodies stream: each side sees the start before the other has finished', async () => {
    const site = await listen(createServer((incoming, response) => incoming.pipe(response)));
    const upload = request({ port: privet.port, host: '127.0.0.1', method: 'POST', path: site.url, agent: false });
    upload.write('early');
    const [response] = await once(upload, 'response');
    expect(String((await once(response, 'data'))[0])).toBe('early');
    upload.end();
    await once(response, 'end');
  });

  test('a client that does not read holds the origin back', async () => {
    let sent = 0;
    const flood = (response: ServerResponse) => {
      while (sent < 1000 && response.write(Buffer.alloc(1 << 20), () => flood(response))) sent++;
      sent++;
    };
    const site = await listen(createServer((_incoming, response) => flood(response)));
    const client = await openRaw(privet.port);
    client.socket.pause().write(`GET ${site.url}/ HTTP/1.1\r\nHost: a\r\n\r\n`);
    let earlier = 0;
    const hasStalled = () => {
      const isSame = sent > 0 && sent === earlier;
      earlier = sent;
      return isSame;
    };
    await expect.poll(hasStalled, { interval: 300 }).toBe(true);
    expect(sent).toBeLessThan(200);
  });

  test('a WebSocket works both ways', async () => {
    const site = await listen(createServer());
    new WebSocketServer({ server: site.server }).on('connection', (socket) => {
      socket.send('hello');
      socket.on('message', (message) => socket.send(`echo ${message}`));
    });
    const socket = new WebSocket(privet.url.replace('http', 'ws'), {
      finishRequest: (upgrade) => Object.assign(upgrade, { path: `${site.url}/` }).end(),
    });
    expect(String((await once(socket, 'message'))[0])).toBe('hello');
    socket.send('back');
    expect(String((await once(socket, 'message'))[0])).toBe('echo back');
    socket.terminate();
    await expect.poll(() => site.sockets.size).toBe(0);
  });

  test('an upgrade that the origin turns down gets its answer', async () => {
    const answer = await privet.ask(origin.url, { headers: { Connection: 'Upgrade', Upgrade: 'websocket' } });
    expect(answer).toMatchObject({ status: 200, text: 'ok', complete: true });
  });

  test('a tunnel is in the live log while it is open', async () => {
    const echo = await startEchoServer();
    await openTunnel(privet.port, echo.authority);
    expect(JSON.stringify((await privet.api('GET', '/api/log')).json)).toContain(echo.authority);
  });

  test('a tunnel carries a large download intact to a client that reads in fits', async () => {
    const data = randomBytes(2 ** 25);
    const site = await listen(createTcpServer((socket) => socket.end(data)));
    const client = connect(privet.port, '127.0.0.1');
    client.write(`CONNECT ${site.authority} HTTP/1.1\r\n\r\n`);
    const chunks = [];
    for await (const chunk of client) {
      if (chunks.push(chunk) % 50 === 0) await sleep(10);
    }
    const received = Buffer.concat(chunks);
    expect(received.subarray(received.indexOf('\r\n\r\n') + 4).equals(data)).toBe(true);
  });

  test('a tunnel carries bytes sent before its answer, and after a half-close', async () => {
    const echo = await startEchoServer();
    const client = await openRaw(privet.port);
    client.socket.end(`CONNECT ${echo.authority} HTTP/1.1\r\n\r\nearly\xff`, 'latin1');
    await client.closed;
    expect(client.received()).toBe('HTTP/1.1 200 Connection established\r\n\r\nearly\xff');
  });
});

describe('error pages', () => {
  test('an unknown host', async () => {
    // A label this long fails without a query to a name server.
    const answer = await privet.ask(`http://${'a'.repeat(70)}.invalid/`);
    expect(answer).toMatchObject({ status: 404, text: expect.stringContaining('No such host') });
  });

  test('a refused connection, also for a tunnel', async () => {
    const authority = `127.0.0.1:${await closedPort()}`;
    const answer = await privet.ask(`http://${authority}/<script>`);
    expect(answer).toMatchObject({ status: 503, text: expect.stringContaining('connection refused') });
    expect(answer.text).not.toContain('<script>');
    expect((await openTunnel(privet.port, authority)).status).toBe(503);
  });

  test('a site that stays silent', async () => {
    const [proxy, site] = await Promise.all([startPrivet({ config: 'socket-timeout 1' }), startRawOrigin(() => {})]);
    expect(await proxy.ask(site.url)).toMatchObject({ status: 504, text: expect.stringContaining('was silent') });
  });

  test.each(['GET ftp://a.test/ HTTP/1.1', 'GET / HTTP/1.0', 'CONNECT a.test:0 HTTP/1.1', 'NONSENSE'])(
    '%s gets a 400',
    async (line) => {
      expect(await exchangeRaw(privet.port, `${line}\r\n\r\n`)).toMatch(/^HTTP\/1.1 400 /);
    },
  );
});
