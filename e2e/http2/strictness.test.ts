import { once } from 'node:events';
import { afterEach, describe, expect, test } from 'vitest';
import {
  data,
  END_STREAM,
  type Field,
  frame,
  H2,
  headers,
  openFrameClient,
  reset,
  startFrameSite,
  startHttp2Site,
  TYPE,
  whole,
} from '../support/http2-peers.ts';
import { PAIRINGS, siteTls, startInspecting } from '../support/inspected.ts';
import { startOrigin } from '../support/origins.ts';

const tls = await siteTls();
const privet = await startInspecting();
const healthy = await startOrigin(undefined, { tls });
const numbered = (count: number) => Array.from({ length: count }, (_, at): Field => [`x-${at}`, '1']);

afterEach(async () => {
  expect((await (await privet.open(healthy)).ask('/')).text).toBe('ok');
});

describe.each(['HTTP/1.1', 'HTTP/2'] as const)('towards a site on %s, a request is refused', (protocol) => {
  async function connect() {
    const site = await startOrigin(undefined, { tls, protocol });
    const client = await openFrameClient(privet, site);
    const statusOf = async (id: number) => Number((await client.next(TYPE.headers, id)).fields[':status']);
    /** The stream after it is served, and is all that the site has seen whole. */
    const expectOnlyNextToPass = async () => {
      client.send(headers(3, client.head('GET', '/next'), END_STREAM));
      expect([await statusOf(3), site.requests.map(({ url }) => url)]).toEqual([200, ['/next']]);
    };
    return { site, ...client, statusOf, expectOnlyNextToPass };
  }

  test.each<[string, Field[], number]>([
    ['a line break in a value', [['x', 'a\r\nTransfer-Encoding: chunked']], 400],
    ['a bare LF at the end of a value', [['x', 'a\n']], 400],
    ['a NUL in a value', [['x', 'a\0b']], 400],
    ['a line break in a name', [['x: a\r\ny', 'b']], 400],
    ['a name in upper case', [['X', 'a']], 400],
    ['Transfer-Encoding', [['transfer-encoding', 'chunked']], 400],
    ['Connection', [['connection', 'close']], 400],
    ['Upgrade', [['upgrade', 'h2c']], 400],
    ['TE other than trailers', [['te', 'gzip']], 400],
    ['a length that is no number', [['content-length', '+4']], 400],
    [
      'two lengths',
      [
        ['content-length', '4'],
        ['content-length', '5'],
      ],
      400,
    ],
    ['a length above its data', [['content-length', '40']], 400],
    ['a length below its data', [['content-length', '0']], 400],
    ['a Host that differs from :authority', [['host', 'other.test']], 400],
    ['1,001 headers', numbered(1001), 431],
    ['300 KB of headers', [['x', 'a'.repeat(300_000)]], 431],
  ])('with %s', async (_name, fields, status) => {
    const { send, head, statusOf, expectOnlyNextToPass } = await connect();
    send(headers(1, [...head('POST', '/'), ...fields]), data(1, 'body', END_STREAM));
    expect(await statusOf(1)).toBe(status);
    await expectOnlyNextToPass();
  });

  test.each([
    [':path', `/${'a'.repeat(200)} HTTP/1.1\r\nX: y`, 400],
    [':method', 'head', 400],
    [':scheme', 'http', 421],
    [':authority', 'other.test', 421],
  ])('with a bad %s', async (name, value, status) => {
    const { send, head, statusOf, expectOnlyNextToPass } = await connect();
    send(
      headers(
        1,
        head('GET', '/').map(([each, usual]) => [each, each === name ? value : usual]),
        END_STREAM,
      ),
    );
    expect(await statusOf(1)).toBe(status);
    await expectOnlyNextToPass();
  });

  test.each([
    ['more data than its length', data(1, 'GET /smuggled HTTP/1.1\r\n\r\n', END_STREAM), '4'],
    ['less data than its length', data(1, '', END_STREAM), '5'],
    ['a line break in a trailer', headers(1, [['x', 'a\r\n\r\nGET /smuggled HTTP/1.1']], END_STREAM), undefined],
  ])('and cut off, where it later turns out to have %s', async (_name, ending, length) => {
    const { site, send, head, statusOf, expectOnlyNextToPass } = await connect();
    const lengths: Field[] = length ? [['content-length', length]] : [];
    send(headers(1, [...head('POST', '/'), ...lengths]), data(1, 'body'));
    await once(site.server, 'request');
    send(ending);
    expect(await statusOf(1)).toBe(400);
    await expectOnlyNextToPass();
  });
});

describe("a client's connection", () => {
  test('has 256 streams, all usable at once', async () => {
    const held: (() => void)[] = [];
    const site = await startHttp2Site((stream) => {
      if (held.push(() => stream.end('ok')) === 256) for (const answer of held) answer();
    });
    const { ask, session } = await privet.open(site);
    const answers = await Promise.all(Array.from({ length: 256 }, () => ask('/')));
    expect([session.remoteSettings.maxConcurrentStreams, new Set(answers.map(({ text }) => text))]).toEqual([
      256,
      new Set(['ok']),
    ]);
  });

  test('is closed where it opens more than that', async () => {
    let streams = 0;
    const site = await startHttp2Site(() => streams++);
    const { send, head, next, socket } = await openFrameClient(privet, site);
    await next(TYPE.settings, 0);
    send(...Array.from({ length: 257 }, (_, at) => headers(2 * at + 1, head('GET', '/'), END_STREAM)));
    await new Promise((resolve) => socket.on('close', resolve));
    expect(streams).toBeLessThanOrEqual(256);
  });

  test('takes 900 resets in a row but not 3,000, and the site is spared what is reset at once', async () => {
    const site = await startOrigin(undefined, { tls, protocol: 'HTTP/2' });
    const { send, head, next, socket, frames } = await openFrameClient(privet, site);
    let id = -1;
    const nextRequest = () => {
      id += 2;
      return headers(id, head('GET', '/'), END_STREAM);
    };
    const cancel = async (count: number) => {
      for (let sent = 0; sent < count && !socket.destroyed; sent += 50) {
        const pair = () => [nextRequest(), reset(id, H2.NGHTTP2_CANCEL)];
        send(...Array.from({ length: 50 }, pair).flat());
        await new Promise((resolve) => setTimeout(resolve, 5));
      }
    };
    await cancel(900);
    send(nextRequest());
    expect((await next(TYPE.headers, id)).fields[':status']).toBe('200');
    await cancel(2100);
    await expect.poll(() => socket.destroyed || frames.some(({ type }) => type === TYPE.goaway)).toBe(true);
    expect(site.requests.length).toBeLessThan(100);
  });

  test.each([
    [
      'a header block without end',
      [frame(TYPE.headers, 0, 1), ...Array(9000).fill(frame(TYPE.continuation, 0, 1))],
      H2.NGHTTP2_ENHANCE_YOUR_CALM,
    ],
    ['a header block that cannot be decoded', [frame(TYPE.headers, 5, 1, '\xff\xff')], H2.NGHTTP2_COMPRESSION_ERROR],
    ['data within a header block', [frame(TYPE.headers, 0, 1), data(1, 'a')], H2.NGHTTP2_PROTOCOL_ERROR],
    ['a frame over 16 KB', [data(1, 'a'.repeat(20_000))], H2.NGHTTP2_FRAME_SIZE_ERROR],
  ])('is closed for %s', async (_name, frames, code) => {
    const { send, next, socket } = await openFrameClient(privet, healthy);
    const closed = new Promise((resolve) => socket.on('close', resolve));
    await next(TYPE.settings, 0);
    send(...frames);
    expect((await next(TYPE.goaway, 0)).payload.readUInt32BE(4)).toBe(code);
    await closed;
  });
});

describe.each(PAIRINGS.filter(([, site]) => site === 'HTTP/2'))("for a client on %s, a site's response", (client) => {
  test.each<[string, Field[]]>([
    ['a line break in a header', [['x', 'a\r\nSet-Cookie: a=1']]],
    ['Transfer-Encoding', [['transfer-encoding', 'chunked']]],
    ['a length below its data', [['content-length', '2']]],
    ['a length above its data', [['content-length', '9']]],
    [
      'two lengths',
      [
        ['content-length', '4'],
        ['content-length', '2'],
      ],
    ],
    ['300 KB of headers', [['x', 'a'.repeat(300_000)]]],
  ])('with %s gives a 502, and costs no other stream', async (_name, fields) => {
    const site = await startFrameSite((peer, { id }) => peer.send(whole(id, 'body', id === 1 ? fields : [])));
    const { ask } = await privet.open(site, client);
    expect([(await ask('/')).status, (await ask('/')).text, site.connections()]).toEqual([502, 'body', 1]);
  });

  test('with more data after all that it announced never looks whole', async () => {
    const site = await startFrameSite((peer) => {
      peer.send(
        headers(1, [
          [':status', '200'],
          ['content-length', '4'],
        ]),
        data(1, 'body'),
      );
      setTimeout(() => peer.send(data(1, 'more', END_STREAM)), 200);
    });
    const { status, complete } = await (await privet.open(site, client)).ask('/');
    expect(['200 false', '502 true']).toContain(`${status} ${complete}`);
  });
});

test('a site that agrees to HTTP/2 and speaks something else gives a 502', async () => {
  const site = await startFrameSite((peer) => peer.send(Buffer.from('HTTP/1.1 200 OK\r\n\r\n')));
  expect((await (await privet.open(site)).ask('/')).text).toContain('not valid HTTP/2');
});
