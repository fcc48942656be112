import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { exchangeRaw, openRaw } from '../support/client.ts';
import { startEchoServer, startOrigin, startRawOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const privet = await startPrivet({ actions: '{+block}\n/blocked-é\n' });
const utf8 = (text: string) => Buffer.from(text).toString('latin1');
const NO_CONTENT = 'HTTP/1.1 204 Fine\r\n\r\n';

describe('a request head', () => {
  test('may have raw bytes in its URL, which rules see and the site gets', async () => {
    const site = await startRawOrigin((socket) => socket.write(NO_CONTENT));
    const client = await openRaw(privet.port);
    client.send(
      `GET ${site.url}/?q=${utf8('é')}\xa0 HTTP/1.1\r\nHost: a\r\n\r\nGET ${site.url}/blocked-${utf8('é')} HTTP/1.1\r\n\r\n`,
    );
    await client.until('403 Forbidden');
    expect(site.received).toBe(`GET /?q=${utf8('é')}\xa0 HTTP/1.1\r\nHost: a\r\n\r\n`);
  });

  test.each(['\n\n', '\r\n\n', '\nHost: a\n\n'])(
    'of a CONNECT may end in %j, and what follows stays as it is',
    async (end) => {
      const client = await openRaw(privet.port);
      client.send(`CONNECT ${(await startEchoServer()).authority} HTTP/1.0${end}SSH-2.0\n\xff\n\n`);
      expect(await client.until('\xff\n\n')).toMatch(/established\r\n\r\nSSH-2.0\n\xff\n\n$/);
    },
  );

  test.each([
    'X: a\nContent-Length: 2\r\n\r\nhi',
    'Transfer-Encoding: chunked\r\n\n0\r\n\r\n',
    'Transfer-Encoding: chunked\r\n\r\n2\nhi\n0\n\n',
    'Connection: Upgrade\r\nUpgrade: h2c\nContent-Length: 2\r\n\r\nhi',
  ])('with a body takes no bare LF: %j', async (rest) => {
    const site = await startOrigin();
    expect(await exchangeRaw(privet.port, `POST ${site.url}/ HTTP/1.1\r\nHost: a\r\n${rest}`)).toMatch(
      /^HTTP\/1.1 400 /,
    );
    expect(site.requests).toEqual([]);
  });

  test('is mended wherever it stands on a connection and however it is split, and no body is touched', async () => {
    const body = 'GET /\xe9 HTTP/1.1\n\n';
    const requests = [
      ['GET URL/\xe9 HTTP/1.1\nX: \xe9\n\n', 'GET /\xe9 HTTP/1.1\r\nX: \xe9\r\n'],
      [`PUT URL/\xff HTTP/1.1\r\nContent-Length: ${body.length}\r\n\r\n${body}`, `\r\n\r\n${body}`],
      [`POST URL/\xfe HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n1\r\n\n\r\n0\r\n\r\n`, '\r\n1\r\n\n\r\n0\r\n\r\n'],
      ['\r\nGET URL/plain HTTP/1.1\r\n\r\n', 'GET /plain HTTP/1.1\r\n'],
    ] as const;
    let expected = '';
    const site = await startRawOrigin(() => {});
    site.server.on('connection', (socket) =>
      socket.on('data', () => site.received.includes(expected) && socket.write(NO_CONTENT)),
    );
    const check = async (order: (typeof requests)[number][], size: number) => {
      const client = await openRaw(privet.port, { noDelay: true });
      for (const [index, [sent, arriving]] of order.entries()) {
        [site.received, expected] = ['', arriving];
        const text = sent.replace('URL', site.url);
        for (let at = 0; at < text.length; at += size) await sleep(1, client.send(text.slice(at, at + size)));
        await expect.poll(() => client.received().split('204 Fine').length, { interval: 5 }).toBe(index + 2);
      }
      client.socket.destroy();
    };
    const order = fc.array(fc.constantFrom(...requests), { minLength: 2, maxLength: 4 });
    await fc.assert(fc.asyncProperty(order, fc.integer({ min: 1, max: 60 }), check), {
      seed: 1,
      numRuns: 20,
      endOnFailure: true,
    });
  });
});

describe.each([utf8('café'), 'caf\xe9', utf8('日本語'), '\x93\xfa\x96{'])('the file name %j', (name) => {
  const disposition = `Content-Disposition: attachment; filename="${name}"\r\n`;

  test.each([
    `Content-Length: 3\r\n${disposition}`,
    `${disposition}Content-Length: 3\r\n`,
    `Expect: 100-continue\r\nContent-Length: 3\r\n${disposition}`,
  ])('passes both ways in %j', async (lines) => {
    const site = await startRawOrigin((socket) => socket.write(`HTTP/1.1 200 OK\r\n${lines}\r\nend`, 'latin1'));
    const client = await openRaw(privet.port);
    client.send(`POST ${site.url}/ HTTP/1.1\r\nHost: a\r\n${lines}\r\nabc`);
    expect(await client.until('\r\n\r\nend')).toContain(disposition);
    expect(site.received).toContain(`POST / HTTP/1.1\r\nHost: a\r\n${lines}\r\n`);
  });
});

test.each([
  'ICY 200 OK\r\n\r\nok',
  'HTTP/1.1 200 OK\r\nstatus code: 1\r\nContent-Length: 2\r\nContent-Length: 2\r\n\r\nok',
])('the response %j passes byte by byte', async (reply) => {
  const site = await startRawOrigin(async (socket) => {
    for (const byte of reply) await sleep(2, socket.setNoDelay().write(byte));
    socket.end();
  });
  expect(await privet.ask(site.url)).toMatchObject({ status: 200, text: 'ok', complete: true });
});
