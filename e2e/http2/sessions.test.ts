import { once } from 'node:events';
import type { ServerHttp2Stream } from 'node:http2';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import {
  data,
  END_STREAM,
  type FramePeer,
  goaway,
  H2,
  headers,
  openFrameClient,
  reset,
  startFrameSite,
  startFreezer,
  startHttp2Site,
  TYPE,
  whole,
} from '../support/http2-peers.ts';
import { readStream, siteTls, startInspecting } from '../support/inspected.ts';
import { closedPort, startOrigin } from '../support/origins.ts';

const tls = await siteTls();
const [privet, sharing] = await Promise.all([startInspecting(), startInspecting({ config: 'connection-sharing 1' })]);
const POST = { method: 'POST', body: 'once' };
const many = <Result>(count: number, make: (index: number) => Promise<Result>) =>
  Promise.all(Array.from({ length: count }, (_, index) => make(index)));
const echo = async (stream: ServerHttp2Stream) => stream.end(`ok${await buffer(stream).catch(() => '')}`);

describe('who shares a session', () => {
  test("one client's streams do from the first, and it ends with that client", async () => {
    const site = await startHttp2Site(echo);
    const { ask, session } = await privet.open(site);
    expect(new Set(await many(150, async () => (await ask('/')).text))).toEqual(new Set(['ok']));
    expect(site.connections()).toBe(1);
    session.close();
    await expect.poll(() => site.sockets.size).toBe(0);
  });

  test.each([
    ['do not', privet, 2],
    ['do under connection-sharing', sharing, 1],
  ])('two clients %s', async (_name, proxy, expected) => {
    const site = await startHttp2Site(echo);
    await (await proxy.open(site)).ask('/');
    await (await proxy.open(site, 'HTTP/1.1')).ask('/');
    expect(site.connections()).toBe(expected);
  });

  test('requests after a reload do not, and idle sessions end after keep-alive-timeout', async () => {
    const [proxy, site] = await Promise.all([
      startInspecting({ config: 'keep-alive-timeout 3' }),
      startHttp2Site(echo),
    ]);
    const { ask, session } = await proxy.open(site);
    const closed = once(session, 'close');
    await ask('/');
    proxy.write('user.action', `${proxy.read('user.action')}{+block}\n/new\n`);
    await expect.poll(async () => (await ask('/new')).status).toBe(403);
    await ask('/');
    expect(site.connections()).toBe(2);
    await closed;
    await expect.poll(() => site.sockets.size).toBe(0);
  });

  test('all that wait for a site that is down hear of it', async () => {
    const { ask } = await privet.open({ authority: `127.0.0.1:${await closedPort()}` });
    expect(new Set(await many(20, async () => (await ask('/')).status))).toEqual(new Set([503]));
  });

  test('an HTTP/1.1 site is not sent a connection for each stream', async () => {
    const site = await startOrigin(undefined, { tls });
    const { ask } = await privet.open(site);
    await many(200, () => ask('/'));
    expect([site.requests.length, site.connections() < 60]).toEqual([200, true]);
  });
});

describe("the site's stream limit", () => {
  const settings = { maxConcurrentStreams: 2 };

  test('is kept from the start', async () => {
    const site = await startHttp2Site((stream) => setTimeout(() => stream.end('ok'), 5), { settings });
    const { ask } = await privet.open(site);
    expect(new Set(await many(30, async () => (await ask('/', POST)).text))).toEqual(new Set(['ok']));
    expect(site.sessions.reduce((sum, { state }) => sum + ((state.lastProcStreamID ?? 0) + 1) / 2, 0)).toBe(30);
  });

  test('holds nobody up for good where its streams never end', async () => {
    const site = await startHttp2Site(
      (stream, { ':path': path }) => (path === '/next' ? stream.end('ok') : stream.write('1')),
      { settings },
    );
    const { session, ask } = await privet.open(site);
    await many(2, () => once(session.request(), 'data'));
    expect([(await ask('/next')).text, site.connections()]).toEqual(['ok', 2]);
  });
});

describe('a request is sent again', () => {
  const bodyAt = ({ frames }: FramePeer) =>
    frames.flatMap(({ type, payload }) => (type === TYPE.data ? String(payload) : [])).join('');

  test.each([
    ['REFUSED_STREAM', (id: number) => reset(id, H2.NGHTTP2_REFUSED_STREAM)],
    ['GOAWAY', () => goaway(0)],
    ['GOAWAY for an error', () => goaway(0, H2.NGHTTP2_INTERNAL_ERROR)],
  ])('with its body, after %s', async (_name, refusal) => {
    const site = await startFrameSite(async (peer, { id }) => {
      await expect.poll(() => bodyAt(peer)).toBe('once');
      peer.send(site.peers.length === 1 ? refusal(id) : whole(id, 'ok'));
    });
    expect((await (await privet.open(site)).ask('/', POST)).text).toBe('ok');
    expect(site.peers.map(bodyAt)).toEqual(['once', 'once']);
  });

  test('from its first byte, where it is still coming', async () => {
    const site = await startHttp2Site((stream) => {
      if (site.sessions.length > 1) echo(stream);
      else stream.once('data', () => stream.close(H2.NGHTTP2_REFUSED_STREAM));
    });
    const stream = (await privet.open(site)).session.request({ ':method': 'POST' });
    stream.write(' first');
    await expect.poll(() => site.sessions.length).toBe(2);
    expect((await readStream(stream.end(' second'))).text).toBe('ok first second');
  });

  test('whole or not at all, where it grows past what is kept while the next session opens', async () => {
    const site = await startHttp2Site(async (stream) => {
      let size = 0;
      const isFirst = site.sessions.length === 1;
      stream.on('data', (piece) => {
        size += piece.length;
        if (isFirst && size >= 2_000_000) stream.close(H2.NGHTTP2_REFUSED_STREAM);
      });
      if (!isFirst) stream.on('end', () => stream.end(String(size)));
      else stream.on('close', () => upload.end(Buffer.alloc(300_000)));
    });
    const upload = (await privet.open(site)).session.request({ ':method': 'POST' });
    upload.write(Buffer.alloc(2_000_000));
    const { status, text } = await readStream(upload);
    expect(['2300000', 502]).toContain(status === 200 ? text : status);
  });

  test('only where GOAWAY leaves it out', async () => {
    const site = await startFrameSite((peer, { id }) => {
      if (site.peers.length > 1 || id === 1) peer.send(whole(id, 'ok'));
      else if (id === 7) peer.socket.end(Buffer.concat([goaway(5), whole(3, 'ok')]));
    });
    const { ask } = await privet.open(site);
    await ask('/first');
    const answers = await Promise.all(['/answered', '/taken', '/left-out'].map((path) => ask(path)));
    expect(answers.map(({ status }) => status)).toEqual([200, 502, 200]);
    expect(site.asked()).toEqual(['/first', '/answered', '/taken', '/left-out', '/left-out']);
  });

  test('as often as it takes, where each session serves a few', async () => {
    const site = await startFrameSite((peer, { id }) => id === 1 && peer.send(goaway(1), whole(1, 'ok')));
    const { ask } = await privet.open(site);
    expect(new Set(await many(12, async () => (await ask('/', POST)).text))).toEqual(new Set(['ok']));
  });

  test('but not for ever', async () => {
    const site = await startFrameSite((peer, { id }) => peer.send(reset(id, H2.NGHTTP2_REFUSED_STREAM)));
    expect([(await (await privet.open(site)).ask('/')).status, site.asked().length]).toEqual([502, 4]);
  });

  test.each([
    ['GET', 200, 3],
    ['POST', 502, 2],
  ])('where a used session closes without a word, if it is a GET: %s', async (method, status, timesAsked) => {
    const site = await startFrameSite((peer, { id }) =>
      id === 1 ? peer.send(whole(id, 'ok')) : peer.socket.destroy(),
    );
    const { ask } = await privet.open(site);
    await ask('/');
    expect([(await ask('/', { method })).status, site.asked().length]).toEqual([status, timesAsked]);
  });
});

describe('a reset ends its stream alone, and reaches the other side', () => {
  test('from the client, with its code', async () => {
    const site = await startFrameSite((peer, { id }) =>
      peer.send(id === 1 ? headers(1, [[':status', '200']]) : whole(id, 'ok')),
    );
    const client = await openFrameClient(privet, site);
    client.send(headers(1, client.head('POST', '/')), data(1, 'half'));
    await client.next(TYPE.headers, 1);
    client.send(reset(1, H2.NGHTTP2_ENHANCE_YOUR_CALM), headers(3, client.head('GET', '/'), END_STREAM));
    const [peer] = site.peers as [FramePeer];
    expect((await peer.next(TYPE.reset, 1)).payload.readUInt32BE()).toBe(H2.NGHTTP2_ENHANCE_YOUR_CALM);
    expect(peer.frames.filter(({ id, flags }) => id === 1 && flags & END_STREAM)).toEqual([]);
    expect([String((await client.next(TYPE.data, 3)).payload), site.peers.length]).toEqual(['ok', 1]);
  });

  test.each([
    [H2.NGHTTP2_CANCEL, H2.NGHTTP2_CANCEL],
    [H2.NGHTTP2_NO_ERROR, H2.NGHTTP2_INTERNAL_ERROR],
    [H2.NGHTTP2_REFUSED_STREAM, H2.NGHTTP2_INTERNAL_ERROR],
  ])('from the site, with code %i as %i', async (code, expected) => {
    const site = await startFrameSite((peer, { id }) =>
      id === 1 ? peer.send(headers(1, [[':status', '200']]), data(1, 'half')) : peer.send(whole(id, 'ok')),
    );
    const client = await openFrameClient(privet, site);
    client.send(headers(1, client.head('GET', '/'), END_STREAM));
    await client.next(TYPE.data, 1);
    site.peers[0]?.send(reset(1, code));
    expect((await client.next(TYPE.reset, 1)).payload.readUInt32BE()).toBe(expected);
    client.send(headers(3, client.head('GET', '/'), END_STREAM));
    expect([String((await client.next(TYPE.data, 3)).payload), site.peers.length]).toEqual(['ok', 1]);
    expect(client.frames.filter(({ id, flags }) => id === 1 && flags & END_STREAM)).toEqual([]);
  });

  test('from the site before its answer, as a 502', async () => {
    const site = await startFrameSite((peer, { id }) => peer.send(reset(id, H2.NGHTTP2_INTERNAL_ERROR)));
    expect([(await (await privet.open(site)).ask('/')).status, site.asked()]).toEqual([502, ['/']]);
  });

  test.each(['HTTP/1.1', 'HTTP/2'] as const)('an upload that a site on %s turns down is stopped', async (protocol) => {
    const site = await startOrigin(undefined, { tls, protocol });
    site.server.removeAllListeners('request').on('request', (_request, response) => response.writeHead(413).end('no'));
    const stream = (await privet.open(site)).session.request({ ':method': 'POST' });
    stream.write('never the end');
    expect(await readStream(stream)).toMatchObject({ status: 413, text: 'no', rstCode: 0 });
  });
});

describe('a site that needs HTTP/1.1 gets it', () => {
  test.each(['HTTP/1.1', 'HTTP/2'] as const)('after HTTP_1_1_REQUIRED, from a client on %s', async (client) => {
    const site = await startOrigin(({ version, body }) => ({ body: `${version} ${body}` }), {
      tls,
      protocol: 'HTTP/2',
    });
    let refusals = 0;
    site.server.on('stream', (stream: ServerHttp2Stream) => {
      refusals++;
      stream.close(H2.NGHTTP2_HTTP_1_1_REQUIRED);
    });
    const { ask } = await privet.open(site, client);
    expect([(await ask('/', POST)).text, (await ask('/')).text, refusals]).toEqual(['1.1 once', '1.1 ', 1]);
  });

  test.each(['NTLM', 'Negotiate'])('for a login with %s, on a connection that no other client gets', async (scheme) => {
    const steps = new WeakMap<object, string>();
    const site = await startOrigin(
      ({ headers: { authorization }, version }, { socket }) => {
        if (version === '1.1' && socket && authorization)
          steps.set(socket, (steps.get(socket) ?? '') + authorization.at(-1));
        return socket && steps.get(socket) === '13'
          ? { body: 'in' }
          : { status: 401, headers: { 'WWW-Authenticate': scheme } };
      },
      { tls, protocol: 'HTTP/2' },
    );
    const [user, stranger] = [await sharing.open(site), await sharing.open(site)];
    const statuses = [];
    for (const step of [undefined, 1, 3, undefined]) {
      statuses.push(
        (await user.ask('/', { ...POST, headers: step ? { Authorization: `${scheme} ${step}` } : {} })).status,
      );
      expect((await stranger.ask('/')).status).toBe(401);
    }
    expect(statuses).toEqual([401, 401, 200, 200]);
  });
});

describe.concurrent('a session that died in silence', () => {
  async function frozenAfterUse() {
    const paths: string[] = [];
    const site = await startHttp2Site((stream, { ':path': path = '' }) => {
      paths.push(path);
      if (path === '/events') stream.write('1');
      else echo(stream);
    });
    const line = await startFreezer(site.port);
    const client = await privet.open(line);
    await client.ask('/');
    return { ...client, paths, freeze: line.freeze };
  }

  test('is replaced for a GET', async ({ expect }) => {
    const { ask, freeze } = await frozenAfterUse();
    freeze();
    expect((await ask('/')).text).toBe('ok');
  });

  test('is found out before a POST that follows a pause is sent', async ({ expect }) => {
    const { ask, freeze, paths } = await frozenAfterUse();
    freeze();
    await new Promise((resolve) => setTimeout(resolve, 2500));
    expect([(await ask('/post', POST)).text, paths]).toEqual(['okonce', ['/', '/post']]);
  });

  test('is not sent a DELETE a second time', async ({ expect }) => {
    const site = await startFrameSite((peer, { id, fields }) => {
      if (fields[':method'] === 'GET') return peer.send(whole(id, 'ok'));
      // As a site with one thread, it answers no PING while it works.
      peer.socket.pause();
      return setTimeout(() => peer.socket.resume().write(whole(id, 'deleted')), 6000);
    });
    const { ask } = await privet.open(site);
    await ask('/');
    expect([(await ask('/it', { method: 'DELETE' })).text, site.asked()]).toEqual(['deleted', ['/', '/it']]);
  });

  test('ends its streams', async ({ expect }) => {
    const { session, freeze } = await frozenAfterUse();
    const stream = session.request({ ':path': '/events' });
    const answer = readStream(stream);
    await once(stream, 'data');
    freeze();
    expect(await answer).toMatchObject({ text: '1', rstCode: H2.NGHTTP2_INTERNAL_ERROR });
  });

  test('is not one whose site only takes its time', async ({ expect }) => {
    let timesAsked = 0;
    const site = await startHttp2Site((stream) => setTimeout(() => stream.end('ok'), timesAsked++ === 0 ? 0 : 12_000));
    const { ask } = await privet.open(site);
    await ask('/');
    expect([(await ask('/')).text, timesAsked, site.connections()]).toEqual(['ok', 2, 1]);
  });

  test('is not looked for with more PINGs than gRPC servers allow', async ({ expect }) => {
    let pings = 0;
    const site = await startHttp2Site((stream) => {
      stream.session?.on('ping', () => pings++);
      setTimeout(() => stream.end('ok'), 14_000);
    });
    await (await privet.open(site)).ask('/', { ...POST, headers: { 'Content-Type': 'application/grpc' } });
    expect(pings).toBeLessThanOrEqual(2);
  });

  test('a stream that stays silent gets a 504 after socket-timeout', async ({ expect }) => {
    const [proxy, site] = await Promise.all([
      startInspecting({ config: 'socket-timeout 2' }),
      startHttp2Site(() => {}),
    ]);
    expect((await (await proxy.open(site)).ask('/')).status).toBe(504);
  });
});

test('a site that resets its connection right after the handshake gives a 502 each time', async () => {
  const site = await startFrameSite(() => {});
  site.server.on('secureConnection', () => {
    for (const socket of site.sockets) socket.resetAndDestroy();
  });
  const { ask } = await privet.open(site);
  for (let round = 0; round < 8; round++) expect((await ask('/')).status).toBe(502);
});

test('when Privet stops, a stream under way finishes', async () => {
  let held: ServerHttp2Stream | undefined;
  const [proxy, site] = await Promise.all([startInspecting(), startHttp2Site((stream) => (held = stream))]);
  const { ask, session } = await proxy.open(site);
  const answer = ask('/');
  await expect.poll(() => held).toBeDefined();
  const stopped = proxy.stop();
  await once(session, 'goaway');
  held?.end('ok');
  expect([(await answer).text, await stopped]).toEqual(['ok', 0]);
});
