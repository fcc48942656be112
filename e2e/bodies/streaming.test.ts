import { once } from 'node:events';
import { request, type ServerResponse } from 'node:http';
import { createBrotliCompress, createDeflate, createGunzip, createGzip, gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { splitAt } from '../../shared/regex/test-support/arbitraries.ts';
import { openBrowser } from '../support/browser.ts';
import { openRaw } from '../support/client.ts';
import { PAIRINGS, siteTls, startInspecting } from '../support/inspected.ts';
import { startOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const HTML = { 'Content-Type': 'text/html; charset=utf-8' };
const BANNER = '<img src="/b.gif" width="468" height="60">';
const START = `<!doctype html><html><head><title>News</title></head><body>${BANNER}<p>a cat</p>`;
const BALANCER = '127.0.0.10';

let onRequest: (response: ServerResponse) => void;
const site = await startOrigin((_request, response) => void onRequest(response));
const privet = await startPrivet({
  shipped: true,
  config: `blocklist a.txt\nbuffer-limit 16\nfilter-timeout 1\nproxy-protocol-from ${BALANCER}\npermit-access 127.0.0.1\npermit-access 192.0.2.7 ${site.authority}`,
  files: { 'a.txt': '! Ads\n##.advert' },
  actions: '{+filter{pets}}\n/pets\n{+filter{greedy}}\n/pets/greedy\n{+filter{endless}}\n/endless\n',
  filters: 'FILTER: pets\ns/cat/tiger/g\nFILTER: greedy\ns/<p>.*dog/gone/s\nFILTER: endless\ns/(a+)+b\\1$/x/\n',
});
await privet.api('PUT', '/api/presets/current', { name: 'Advanced' });
const inspecting = await startInspecting({ actions: '{+filter{pets}}\n/', filters: 'FILTER: pets\ns/cat/tiger/g' });

/** Asks through the proxy, and leaves the site's response to the test. */
async function converse(path: string) {
  const arrived = new Promise<ServerResponse>((resolve) => {
    onRequest = resolve;
  });
  const client = { text: '', isComplete: undefined as boolean | undefined };
  request({ port: privet.port, path: site.url + path, headers: { Host: site.authority }, agent: false }, (answer) => {
    answer.on('data', (piece) => Object.assign(client, { text: client.text + piece }));
    answer.on('close', () => Object.assign(client, { isComplete: answer.complete }));
  }).end();
  const until = (text: string) => expect.poll(() => client.text, { interval: 2 }).toContain(text);
  const ended = () => expect.poll(() => client.isComplete, { interval: 2 }).toBeDefined();
  return { response: await arrived, client, until, ended };
}

function serve(headers: Record<string, string | number>, body: string | Buffer) {
  onRequest = (response) => response.writeHead(200, headers).end(body);
}

describe('under Advanced, a list and a filter of the user, a page', () => {
  test.each([
    ['identity', undefined],
    ['gzip', createGzip],
    ['deflate', createDeflate],
    ['br', createBrotliCompress],
  ])('in %s is passed on as it comes', async (coding, createCoder) => {
    const { response, client, until, ended } = await converse('/pets');
    response.writeHead(200, { ...HTML, 'Content-Encoding': coding });
    const coder = createCoder?.();
    coder?.pipe(response);
    (coder ?? response).write(`${START}<img src="/bug.gif" wid`);
    coder?.flush();
    await until('<p>a tiger</p>');
    expect(client.text).toMatch(/\.advert\{display:none.*send-banner\?type=auto.*<\/p>$/s);
    (coder ?? response).end('th="1" height="1">');
    await ended();
    expect(client).toEqual({ text: expect.stringMatching(/type=blank" width="1" height="1">$/), isComplete: true });
  });

  test('is the same however the site splits it', async () => {
    const page = `${START}<script>"${BANNER}"</script><a href="/ads/1"> <img src="/c.gif"></a>é cat`;
    serve(HTML, page);
    const { text } = await privet.ask(`${site.url}/pets`);
    const property = fc.asyncProperty(fc.array(fc.nat(), { maxLength: 6 }), async (cuts) => {
      const { response, client, ended } = await converse('/pets');
      response.writeHead(200, HTML);
      for (const piece of splitAt(Buffer.from(page).toString('latin1'), cuts)) {
        response.write(piece, 'latin1');
        // Only so that the pieces are likely to arrive apart.
        await new Promise((resolve) => setTimeout(resolve, 12));
      }
      response.end();
      await ended();
      expect(client.text).toBe(text);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  const codings: Record<string, string>[] = [{}, { 'Content-Encoding': 'gzip' }];
  test.each(codings)('over buffer-limit is filtered, with %j', async (coding) => {
    const page = START + `<p>Text</p>${BANNER}`.repeat(30_000);
    serve({ ...HTML, ...coding }, 'Content-Encoding' in coding ? gzipSync(page) : page);
    const { text, complete } = await privet.ask(`${site.url}/pets/greedy`);
    expect([text.match(/send-banner/g)?.length, text.includes('tiger'), complete]).toEqual([30_001, true, true]);
  });

  test('waits for a filter that may match across any cut', async () => {
    const { response, client, ended } = await converse('/pets/greedy');
    response.writeHead(200, HTML).write(START);
    serve(HTML, START);
    await privet.ask(site.url);
    expect(client.text).toBe('');
    response.end('a dog');
    await ended();
    expect(client.text).toMatch(/height="60">gone$/);
  });

  test('on which a job runs away goes on unfiltered, with nothing lost and nobody held up', async () => {
    const { response, client, until, ended } = await converse('/endless');
    response.writeHead(200, HTML).write(`${START}baaa`);
    await until('</p>b');
    response.write(`${'a'.repeat(60)}!b`);
    serve(HTML, START);
    expect((await privet.ask(site.url)).text).toContain('send-banner');
    await until('!b');
    response.end(BANNER);
    await ended();
    expect(client.text.endsWith(`</p>b${'a'.repeat(63)}!b${BANNER}`)).toBe(true);
    expect(privet.output()).toContain('a job of "endless" failed');
  });

  test('that is cut is delivered up to its last byte, and does not look whole', async () => {
    const { response, client, until, ended } = await converse('/pets');
    response.writeHead(200, HTML).write(START);
    await until('</p>');
    response.write('a cat<img src=', () => response.socket?.end());
    await ended();
    expect(client).toEqual({ text: expect.stringMatching(/a tiger<img src=$/), isComplete: false });
  });
});

test.each(PAIRINGS)(
  'all that came of a cut page reaches an %s client from an %s site',
  async (protocol, siteProtocol) => {
    const page = '<p>a cat</p>'.repeat(20_000);
    const secure = await startOrigin(
      (_request, response) => void response.writeHead(200, HTML).write(page, () => response.destroy(new Error('cut'))),
      { tls: await siteTls(), protocol: siteProtocol },
    );
    const client = await inspecting.open(secure, protocol);
    const { status, text, complete } = await client.ask('/');
    expect([status, text === page.replaceAll('cat', 'tiger'), complete]).toEqual([200, true, false]);
  },
);

test('Chromium shows a page that is cut, as it does with no proxy', async () => {
  const secure = await startOrigin(
    (_request, response) => void response.writeHead(200, HTML).write(START, () => response.socket?.end()),
    { tls: await siteTls() },
  );
  const { page } = await openBrowser({ proxyPort: inspecting.port, ignoreHTTPSErrors: true });
  await page.goto(secure.url, { waitUntil: 'commit' });
  await expect.poll(() => page.evaluate('document.body?.innerText')).toContain('a tiger');
});

describe('a filtered page is compressed', () => {
  const PAGE = START + '<p>Text</p>'.repeat(200);

  async function askFromAfar() {
    const client = await openRaw(privet.port, { localAddress: BALANCER });
    client.send(
      `PROXY TCP4 192.0.2.7 127.0.0.1 40000 1\r\nGET ${site.url}/ HTTP/1.0\r\nAccept-Encoding: gzip, br\r\n\r\n`,
    );
    const body = () => Buffer.from(client.received().replace(/^.*?\r\n\r\n/s, ''), 'latin1');
    return { ...client, body };
  }

  test('for a client on another machine only', async () => {
    serve({ ...HTML, 'Content-Encoding': 'gzip' }, gzipSync(PAGE));
    const client = await askFromAfar();
    await client.closed;
    expect(client.received()).toMatch(/Content-Encoding: gzip\r\nVary: Accept-Encoding\r\n/);
    expect(String(gunzipSync(client.body()))).toContain('send-banner');
    expect((await privet.ask(site.url, { headers: { 'Accept-Encoding': 'gzip' } })).text).toContain('send-banner');
  });

  test('and still streams', async () => {
    onRequest = (response) => response.writeHead(200, HTML).write(PAGE);
    const client = await askFromAfar();
    await client.until('\0\0\xff\xff');
    const gunzip = createGunzip();
    gunzip.write(client.body());
    expect(String((await once(gunzip, 'data'))[0])).toMatch(/send-banner.*<p>Text<\/p>$/s);
  });
});

test('a filter of 16,000 jobs is applied even where preparing it takes longer than filter-timeout', async () => {
  const job = (index: number) => `s@<([a-zA-Z0-9]+)\\s+.*id=.?promo${index}x.*>.*</\\1>@@g`;
  const proxy = await startPrivet({
    config: 'filter-timeout 1',
    actions: '{+filter{many}}\n/\n{+filter{endless}}\n/endless',
    filters: `FILTER: many\n${Array.from({ length: 16_000 }, (_, index) => job(index)).join('\n')}\nFILTER: endless\ns/(a+)+b\\1$/x/`,
  });
  const page = '<p>Text</p>\n<div id="promo15999x">Buy</div>';
  serve(HTML, `${page}\naba ${'a'.repeat(60)}`);
  expect((await proxy.ask(`${site.url}/endless`)).text).toContain('Buy');
  expect(proxy.output()).toContain('a job of "endless" failed');
  serve(HTML, page);
  expect((await proxy.ask(site.url)).text).toBe('<p>Text</p>\n');
});
