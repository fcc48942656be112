import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { PAIRINGS, readStream, secureInside, siteTls, startInspecting } from '../support/inspected.ts';
import { startOrigin } from '../support/origins.ts';

const HTML = { 'Content-Type': 'text/html' };
const tls = await siteTls();
const privet = await startInspecting({
  config: 'blocklist ads.txt\ndebug 1',
  files: { 'ads.txt': '/listed-advert.\n##.advert\n' },
  actions: `
{+filter{pets} +kill-popups}
/page
{+client-body-filter{pets} +client-body-tagger{mood}}
/form
{+block{Too angry}}
TAG:^angry$
{+redirect{https://elsewhere.test/}}
/moved
{+downgrade-http-version}
/old
{+client-header-filter{lines} +server-header-filter{lines} +crunch-client-header{X-ODDly:} +crunch-server-header{ETag:}}
/lines
{+crunch-incoming-cookies}
/hints`,
  filters: String.raw`
FILTER: pets
s/cat/tiger/
CLIENT-BODY-FILTER: pets
s/cat/tiger/
CLIENT-BODY-TAGGER: mood
s/^mood=//
CLIENT-HEADER-FILTER: lines
s@^GET /lines HTTP/1.1$@GET /seen HTTP/1.1@
s@^Cookie: a=1; b=2$@Cookie: joined=1@
s@^Host: 127.0.0.1:\d+$@Host: 127.0.0.1@
s@^User-Agent: .*@User-Agent: usual@
s@^x\-lower: .*@X-Lower: found@
SERVER-HEADER-FILTER: lines
s@^HTTP/1.1 200 OK$@HTTP/1.1 203 Seen@
s@^X-ATT-Id: .*@X-ATT-Id: found@
`,
});

describe.each(PAIRINGS)('from %s to %s', (client, protocol) => {
  async function connect(respond?: Parameters<typeof startOrigin>[0]) {
    const site = await startOrigin(respond, { tls, protocol });
    return { site, ...(await privet.open(site, client)) };
  }

  test('a compressed page is filtered, and its adverts are hidden', async () => {
    const body = gzipSync('<!doctype html><head></head><p class="advert">a cat<script>window.open("x")</script>');
    const { ask } = await connect(() => ({ headers: { ...HTML, 'Content-Encoding': 'gzip' }, body }));
    const { text, headers } = await ask('/page', { headers: { 'Sec-Fetch-Dest': 'document' } });
    expect(text).toMatch(/\.advert\{display:none.*a tiger<script>window.blur/s);
    expect(headers['content-length']).toBe(String(text.length));
  });

  test('a list blocks, a rule redirects, and a body is filtered and tagged', async () => {
    const { site, ask } = await connect();
    expect((await ask('/listed-advert.js')).status).toBe(403);
    expect((await ask('/moved')).headers.location).toBe('https://elsewhere.test/');
    expect((await ask('/form', { method: 'POST', body: 'mood=angry' })).text).toContain('Too angry');
    await ask('/form', { method: 'POST', headers: { 'Content-Type': 'application/grpc' }, body: 'a cat' });
    expect(site.requests).toMatchObject([{ body: Buffer.from('a tiger'), headers: { 'content-length': '7' } }]);
  });

  test('rules see the lines of HTTP/1.1: Host, one Cookie, and names as they spell them', async () => {
    const { site, ask } = await connect(() => ({ headers: { ETag: '"1"', 'X-ATT-Id': '1' } }));
    const cookie = client === 'HTTP/2' ? ['a=1', 'b=2'] : 'a=1; b=2';
    const answer = await ask('/lines', {
      headers: { Cookie: cookie, 'User-Agent': 'x', 'x-lower': '1', 'X-ODDly': '1' },
    });
    const { url, headers } = site.last();
    expect([url, headers.host ?? headers[':authority']]).toEqual(['/seen', '127.0.0.1']);
    expect(headers).toMatchObject({ cookie: 'joined=1', 'user-agent': 'usual', 'x-lower': 'found' });
    expect([answer.status, answer.headers['x-att-id']]).toEqual([203, 'found']);
    expect([headers['x-oddly'], answer.headers.etag]).toEqual([undefined, undefined]);
  });

  test('large bodies pass whole, both ways', async () => {
    const { ask } = await connect(({ body }) => ({ body }));
    const body = randomBytes(20 * 2 ** 20);
    expect((await ask('/echo', { method: 'PUT', body })).body.equals(body)).toBe(true);
  });

  test('every byte that a header may hold passes, and 64 KB of cookies', async () => {
    const bytes = `a${String.fromCharCode(9, ...Array.from({ length: 224 }, (_, at) => at + 32).filter((code) => code !== 127))}`;
    const cookie = Array.from({ length: 16 }, (_, at) => `c${at}=${'x'.repeat(4000)}`).join('; ');
    const { site, ask } = await connect(() => ({ headers: { 'X-Bytes': bytes, 'Set-Cookie': cookie.split('; ') } }));
    const { headers } = await ask('/', { headers: { 'X-Bytes': bytes, Cookie: cookie } });
    expect(site.last().headers).toMatchObject({ 'x-bytes': bytes, cookie });
    expect(headers).toMatchObject({ 'x-bytes': bytes, 'set-cookie': cookie.split('; ') });
  });

  test('HEAD keeps its length, and 204 and 304 have no body', async () => {
    const { ask } = await connect(({ url = '' }) => ({
      status: Number(url.slice(1)),
      headers: { 'Content-Length': 5 },
    }));
    expect((await ask('/200', { method: 'HEAD' })).headers['content-length']).toBe('5');
    for (const status of [204, 304])
      expect(await ask(`/${status}`)).toMatchObject({ status, text: '', complete: true });
  });

  test.each(['/stream', '/page'])('trailers follow the body of %s', async (path) => {
    const { ask } = await connect((_request, response) => {
      response.writeHead(200, HTML).write('a cat');
      response.addTrailers({ 'X-Sum': '1', 'Set-Cookie': 'late=1' });
      response.end();
      return undefined;
    });
    expect(Object.entries((await ask(path)).trailers)).toEqual([['x-sum', '1']]);
  });

  test('early hints arrive, after the actions', async () => {
    const { ask } = await connect((_request, response) => {
      response.writeEarlyHints({ link: '</a.css>; rel=preload; as=style', 'set-cookie': 'a=1' });
      return { body: 'ok' };
    });
    const { interim, text } = await ask('/hints');
    expect([text, interim]).toMatchObject([
      'ok',
      [{ status: 103, headers: { link: expect.stringContaining('a.css') } }],
    ]);
    expect(interim[0]?.headers['set-cookie']).toBeUndefined();
  });

  test('a response that the site breaks off never looks whole', async () => {
    let begun: ServerResponse | undefined;
    const { ask } = await connect((_request, response) => {
      begun = response;
      response.write('half', () => setTimeout(() => begun?.destroy(new Error('broken')), 200));
      return undefined;
    });
    const { status, complete } = await ask('/');
    expect(['200 false', '502 true']).toContain(`${status} ${complete}`);
  });

  test('a client that leaves is followed by the site', async () => {
    let isClosed = false;
    const { site, ask, socket } = await connect((_request, response) => {
      response.on('close', () => (isClosed = true)).write('endless');
      return undefined;
    });
    ask('/').catch(() => {});
    await expect.poll(() => site.requests.length).toBe(1);
    socket.destroy();
    await expect.poll(() => [isClosed, site.sockets.size]).toEqual([true, 0]);
  });

  test('downgrade-http-version still downgrades', async () => {
    const { site, ask } = await connect();
    expect([(await ask('/old')).text, site.last().version]).toEqual(['ok', '1.0']);
  });

  test('the log has the same row, with the protocol of each side', async () => {
    const { site, ask } = await connect(() => ({ headers: HTML, body: 'a cat' }));
    await ask('/page/logged');
    const url = `${site.url}/page/logged`;
    await expect
      .poll(async () => (await privet.api('GET', '/api/log')).json.rows[0])
      .toMatchObject({
        ...{ url, method: 'GET', verdict: 'allowed', status: 200, bytes: 7, headerChanges: [] },
        ...{ filters: [{ name: 'pets', hits: 1 }], clientProtocol: client, siteProtocol: protocol },
      });
    await expect.poll(privet.output).toContain(`${url}: forwarded (direct); client ${client}, site ${protocol}`);
  });
});

describe.each(['HTTP/1.1', 'HTTP/2'] as const)('a client on HTTP/2 and a site on %s', (protocol) => {
  test('forty event streams hold up no further request', async () => {
    const site = await startOrigin(
      ({ url }, response) => {
        if (url !== '/events') return { body: 'ok' };
        response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('data: 1\n\n');
        return undefined;
      },
      { tls, protocol },
    );
    const { session, ask } = await privet.open(site);
    await Promise.all(Array.from({ length: 40 }, () => once(session.request({ ':path': '/events' }), 'data')));
    expect((await ask('/next')).text).toBe('ok');
    expect(site.connections()).toBe(protocol === 'HTTP/2' ? 1 : 41);
  });

  test("a request's trailers arrive", async () => {
    const site = await startOrigin(undefined, { tls, protocol });
    const stream = (await privet.open(site)).session.request({ ':method': 'POST' }, { waitForTrailers: true });
    const arriving = once(site.server, 'request');
    await readStream(stream.on('wantTrailers', () => stream.sendTrailers({ 'x-sum': '1' })).end('data'));
    expect([String(site.last().body), (await arriving)[0].trailers['x-sum']]).toEqual(['data', '1']);
  });
});

test('the admin API works over HTTP/2, behind the same guard', async () => {
  const { ask } = await privet.open({ authority: 'p.p:443' });
  const { token } = JSON.parse((await ask('/api/session')).text);
  const trace = { method: 'POST', body: '{"url":"a.test/moved"}' };
  const headers = { 'Content-Type': 'application/json', 'X-Privet-Token': token };
  expect(JSON.parse((await ask('/api/trace', { ...trace, headers })).text).verdict).toBe('redirected');
  expect((await ask('/api/trace', { ...trace, headers: { ...headers, Origin: 'https://a.test' } })).status).toBe(403);
  expect(await ask('/privet.css')).toMatchObject({ status: 200, complete: true });
});

describe('HTTP/2 is not offered', () => {
  const offer = { ALPNProtocols: ['h2', 'http/1.1'] };

  test('to either side under enable-http2 0', async () => {
    const proxy = await startInspecting({ config: 'enable-http2 0' });
    const site = await startOrigin(undefined, { tls, protocol: 'HTTP/2' });
    expect((await secureInside(proxy, site.authority, { ca: proxy.ca, ...offer })).alpnProtocol).toBe('http/1.1');
    await (await proxy.open(site, 'HTTP/1.1')).ask('/');
    expect(site.last().version).toBe('1.1');
  });

  test('for a host under downgrade-http-version', async () => {
    const proxy = await startInspecting({ actions: '{+downgrade-http-version}\nold.test' });
    const protocolOf = async (host: string) =>
      (await secureInside(proxy, `${host}:443`, { ca: proxy.ca, ...offer })).alpnProtocol;
    expect([await protocolOf('old.test'), await protocolOf('new.test')]).toEqual(['http/1.1', 'h2']);
  });
});
