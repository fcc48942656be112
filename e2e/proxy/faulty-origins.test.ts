import { Agent } from 'node:http';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGzip } from 'node:zlib';
import { afterEach, describe, expect, test } from 'vitest';
import { openRaw } from '../support/client.ts';
import { startOrigin, startRawOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';
import { isLinux, peakMegabytesOf } from '../support/resources.ts';

const OK = 'HTTP/1.1 200 OK\r\n';
const CHUNKED = `${OK}Transfer-Encoding: chunked\r\n\r\n`;
const healthy = await startOrigin();
const privet = await startPrivet({ actions: '{+filter{any}}\n/filtered\n', filters: 'FILTER: any\ns/a/b/\n' });

afterEach(async () => {
  expect((await privet.ask(healthy.url)).text).toBe('ok');
});

test.each([
  ['closes at once', (socket: Socket) => socket.end()],
  ['resets', (socket: Socket) => socket.resetAndDestroy()],
  ['sends half a head', (socket: Socket) => socket.end(`${OK}Content-Ty`)],
  ['sends garbage', (socket: Socket) => socket.write('\x16\x03\x01 no HTTP here\r\n\r\n')],
  ['sends huge headers', (socket: Socket) => socket.write(`${OK}X: ${'a'.repeat(300_000)}\r\n\r\n`)],
  ['sends 30,000 headers', (socket: Socket) => socket.write(`${OK}${'b:\r\n'.repeat(30_000)}\r\n`)],
  ['sends status 099', (socket: Socket) => socket.write('HTTP/1.1 099 Low\r\nContent-Length: 0\r\n\r\n')],
  [
    'switches protocols unasked',
    (socket: Socket) => socket.write('HTTP/1.1 101 X\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n'),
  ],
  [
    'sends length and chunks',
    (socket: Socket) => socket.write(`${OK}Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n`),
  ],
  ['sends two lengths', (socket: Socket) => socket.write(`${OK}Content-Length: 1\r\nContent-Length: 2\r\n\r\nab`)],
  ['sends a length that is no number', (socket: Socket) => socket.write(`${OK}Content-Length: -1\r\n\r\n`)],
])('an origin that %s gives a 502, and is let go', async (_name, misbehave) => {
  const site = await startRawOrigin(misbehave);
  expect((await privet.ask(site.url)).status).toBe(502);
  await expect.poll(() => site.sockets.size).toBe(0);
});

test.each([
  ['the same length twice', `${OK}Content-Length: 2\r\nContent-Length: 2, 2\r\n\r\nok`],
  [
    '"chunked" twice, with a tab and a comma',
    `${OK}Transfer-Encoding: chunked\t\r\nTransfer-Encoding: chunked,\r\n\r\n2\r\nok\r\n0\r\n\r\n`,
  ],
  [
    'a space before a colon, and lines that are no headers',
    `${OK}${OK}no colon\r\nBad name: 1\r\nContent-Length : 2\r\n\r\nok`,
  ],
  ['two spaces in the status line', 'HTTP/1.1  200 OK\r\n\r\nok'],
  ['the status line of Internet radio', 'ICY 200 OK\r\nicy-name:Radio\r\n\r\nok'],
])('a head with %s is mended', async (_name, reply) => {
  const site = await startRawOrigin((socket) => socket.end(reply));
  expect(await privet.ask(site.url)).toMatchObject({ status: 200, text: 'ok', complete: true });
});

test('a bad chunk that comes with the head gives a 502', async () => {
  const site = await startRawOrigin((socket) => socket.write(`${CHUNKED}1\r\na\r\nZZ\r\n`));
  expect((await privet.ask(site.url)).status).toBe(502);
  expect((await privet.ask(`${site.url}/filtered`)).status).toBe(502);
});

test('a bad chunk that comes later never looks like the end', async () => {
  const site = await startRawOrigin((socket) => socket.write(`${CHUNKED}5\r\nfirst\r\n`));
  const client = await openRaw(privet.port);
  client.send(`GET ${site.url}/ HTTP/1.1\r\nHost: a\r\n\r\n`);
  await client.until('first');
  for (const socket of site.sockets) socket.write('ZZ\r\n');
  await client.closed;
  expect(client.received()).toMatch(/first\r\n$/);
});

describe.runIf(isLinux)('a reset that is read together with the response', () => {
  /** Privet is stopped while both arrive. After a read of exactly 64 KB it reads again at once, and meets the reset. */
  async function secondAnswer(missingBytes: number) {
    const length = 65_494;
    const replyOf = (missing: number) => `${OK}Content-Length: ${length + missing}\r\n\r\n${'x'.repeat(length)}`;
    const site = await startRawOrigin((socket, received) => {
      // The first answer opens the connection's window wide enough for the second.
      if (!received.includes('/second')) return void socket.write(replyOf(0));
      privet.child.kill('SIGSTOP');
      socket.on('close', () => privet.child.kill('SIGCONT'));
      socket.write(replyOf(missingBytes), () => socket.resetAndDestroy());
    });
    const agent = new Agent({ keepAlive: true });
    await privet.ask(`${site.url}/first`, { agent });
    return privet.ask(`${site.url}/second`, { agent }).finally(() => agent.destroy());
  }

  test('does not cost a whole one', async () => {
    const { status, complete, text } = await secondAnswer(0);
    expect([status, complete, text.length]).toEqual([200, true, 65_494]);
  });

  test('gives a 502 or a cut answer for half a one, never silence', async () => {
    const { status, complete } = await secondAnswer(1000);
    expect([`502 true`, `200 false`]).toContain(`${status} ${complete}`);
  });
});

test('an origin that hangs holds only its own client, and is let go with it', async () => {
  const site = await startRawOrigin(() => {});
  const client = await openRaw(privet.port);
  client.send(`GET ${site.url}/ HTTP/1.1\r\nHost: a\r\n\r\n`);
  await expect.poll(() => site.received).toContain('GET');
  expect((await privet.ask(healthy.url)).text).toBe('ok');
  client.socket.destroy();
  await expect.poll(() => site.sockets.size).toBe(0);
});

test('an origin that answers before the upload has ended is heard, and let go', async () => {
  const site = await startRawOrigin((socket) => socket.write('HTTP/1.1 413 Too much\r\nContent-Length: 2\r\n\r\nno'));
  const client = await openRaw(privet.port);
  client.send(`POST ${site.url}/ HTTP/1.1\r\nHost: a\r\nContent-Length: 999\r\n\r\nstart`);
  await client.until('413 Too much');
  await expect.poll(() => site.sockets.size).toBe(0);
});

test('an origin that refuses an upload and hangs up is heard every time', async () => {
  const site = await startRawOrigin((socket) => {
    socket.write('HTTP/1.1 413 Too much\r\nContent-Length: 2\r\n\r\nno', () => socket.resetAndDestroy());
  });
  const upload = 'x'.repeat(4_000_000);
  for (let attempt = 0; attempt < 20; attempt++) {
    const client = await openRaw(privet.port);
    client.send(`POST ${site.url}/ HTTP/1.1\r\nHost: a\r\nContent-Length: 9000000\r\n\r\n${upload}`);
    expect(await client.until('\r\n\r\n')).toMatch(/^HTTP\/1.1 413 /);
    client.socket.destroy();
  }
});

test('an origin that stalls in mid-body is given up after socket-timeout', async () => {
  const [proxy, site] = await Promise.all([
    startPrivet({ config: 'socket-timeout 2' }),
    startRawOrigin((socket) => socket.write(`${OK}\r\nhalf`)),
  ]);
  expect(await proxy.ask(site.url)).toMatchObject({ text: 'half', complete: false });
});

test('an origin that drips is passed on whole', async () => {
  const site = await startRawOrigin(async (socket) => {
    for (const byte of `${OK}Content-Length: 4\r\n\r\ndrip`)
      await new Promise((done) => socket.write(byte, () => setTimeout(done, 2)));
  });
  expect(await privet.ask(site.url)).toMatchObject({ text: 'drip', complete: true });
});

test('headers that Node cannot send are dropped, and the rest arrives', async () => {
  const site = await startRawOrigin((socket) => socket.end(`${OK}Bad: a\x01b\r\nGood: 1\r\n\r\nok`));
  const { text, headers } = await privet.ask(site.url);
  expect([text, headers.good, headers.bad]).toEqual(['ok', '1', undefined]);
});

test('bytes after a response are never taken for the next one', async () => {
  const extra = `${OK}Content-Length: 6\r\n\r\nforged`;
  const site = await startRawOrigin((socket, all) =>
    socket.write(
      all.includes('/two') ? `${OK}Content-Length: 6\r\n\r\nsecond` : `${OK}Content-Length: 5\r\n\r\nfirst${extra}`,
    ),
  );
  const client = await openRaw(privet.port);
  client.send(`GET ${site.url}/one HTTP/1.1\r\nHost: a\r\n\r\n`);
  await client.until('first');
  client.send(`GET ${site.url}/two HTTP/1.1\r\nHost: a\r\n\r\n`);
  expect(await client.until('second')).not.toContain('forged');
});

describe('a kept-alive connection that closes just as it is reused', () => {
  async function secondRequest(request: string) {
    const used = new WeakSet<Socket>();
    const site = await startRawOrigin((socket, all) => {
      if (used.has(socket)) socket.destroy();
      else socket.write(`${OK}Content-Length: 5\r\n\r\n${all.includes('/two') ? 'again' : 'first'}`);
      used.add(socket);
    });
    const client = await openRaw(privet.port);
    client.send(`GET ${site.url}/one HTTP/1.1\r\nHost: a\r\n\r\n${request.replace('URL', `${site.url}/two`)}`);
    await client.closed;
    return { answer: client.received(), timesSent: site.received.split('/two').length - 1 };
  }

  test('a GET is sent again', async () => {
    expect((await secondRequest('GET URL HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n')).answer).toMatch(/again$/);
  });

  test('a POST is not', async () => {
    const { timesSent } = await secondRequest(
      'POST URL HTTP/1.1\r\nHost: a\r\nContent-Length: 0\r\nConnection: close\r\n\r\n',
    );
    expect(timesSent).toBe(1);
  });
});

test.runIf(isLinux)('a body that inflates to gigabytes passes as it came, and takes no memory', async () => {
  const member = await buffer(Readable.from([Buffer.alloc(2 ** 24, 'a')]).pipe(createGzip()));
  const bomb = Buffer.concat(Array.from({ length: 200 }, () => member));
  const site = await startOrigin(() => ({ headers: { 'Content-Encoding': 'gzip' }, body: bomb }));
  expect((await privet.ask(`${site.url}/filtered`)).body.equals(bomb)).toBe(true);
  expect(peakMegabytesOf(privet)).toBeLessThan(300);
});
