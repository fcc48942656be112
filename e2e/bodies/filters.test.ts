import { brotliCompressSync, deflateRawSync, deflateSync, gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { frameOf, gifOf, LOOP } from '../../server/filtering/test-support/gifs.ts';
import { openRaw } from '../support/client.ts';
import { type Canned, startOrigin, startRawOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const LIMIT = 64 * 1024;
const HTML = { 'Content-Type': 'text/html; charset=utf-8' };
const origin = await startOrigin();
const setup = {
  actions: `
{+filter{pets}}
/pets
{+force-text-mode}
/pets/forced
{-filter +filter{greedy}}
/pets/whole
{+filter{second} +filter{missing} +filter{pets}}
/order
{+filter{where}}
/where
{+filter{pets} +filter{endless}}
/endless
{+external-filter{shout} +external-filter{broken}}
/external
{+deanimate-gifs{first} +inspect-jpegs}
/images
{+kill-popups}
/popups
{+delay-response{1}}
/delayed
{+client-body-filter{pets} +client-body-tagger{word}}
/upload
{+block}
TAG:^forbidden$
`,
  filters: `
FILTER: pets
s/cat/tiger/g
FILTER: greedy
s/cat(?=.*)/tiger/gs
FILTER: second
s/dog/cat/
FILTER: where
s@HERE@$host $path $origin@D
FILTER: endless
s/(a+)+b\\1$/x/
EXTERNAL-FILTER: shout
tr a-z A-Z; printf %s "$PRIVOXY_PATH"
EXTERNAL-FILTER: broken
echo partial; exit 3
CLIENT-BODY-FILTER: pets
s/cat/tiger/g
CLIENT-BODY-TAGGER: word
s/.*forbidden.*/forbidden/s
`,
};
const privet = await startPrivet({
  ...setup,
  config: `buffer-limit ${LIMIT / 1024}\nenable-external-filters 1\nfilter-timeout 30`,
});

function fetchThrough(path: string, canned: Canned, method = 'GET') {
  origin.next = canned;
  return privet.ask(origin.url + path, { method });
}

/** A zstd frame of one uncompressed block. */
const zstd = (data: Buffer) =>
  Buffer.concat([Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0x20, data.length, (data.length << 3) | 1, 0, 0), data]);

describe('filter', () => {
  test('works on bytes, and mends the length', async () => {
    const body = Buffer.from('\xff cat \xc3\xa0', 'latin1');
    const answer = await fetchThrough('/pets', {
      headers: { ...HTML, 'Content-Length': body.length, 'Content-MD5': 'x' },
      body,
    });
    expect(answer.body.toString('latin1')).toBe('\xff tiger \xc3\xa0');
    expect([answer.headers['content-length'], answer.headers['content-md5']]).toEqual(['10', undefined]);
  });

  test('runs filters in the order of enabling, past one that is missing', async () => {
    expect((await fetchThrough('/order', { headers: HTML, body: 'dog' })).text).toBe('tiger');
  });

  test('a dynamic job knows the request', async () => {
    expect((await fetchThrough('/where?$1', { headers: HTML, body: 'HERE' })).text).toBe(
      '127.0.0.1 /where?$1 127.0.0.1',
    );
  });

  test.each([
    ['/pets', 'text/css', 'tiger'],
    ['/pets', 'application/javascript', 'tiger'],
    ['/pets', 'image/svg+xml', 'tiger'],
    ['/pets', undefined, 'tiger'],
    ['/pets', 'text/plain', 'cat'],
    ['/pets', 'application/json', 'cat'],
    ['/pets', 'application/vnd.openxmlformats-officedocument.wordprocessingml.document', 'cat'],
    ['/pets/forced', 'text/plain', 'tiger'],
  ])('%s of type %s gives "%s"', async (path, type, expected) => {
    expect((await fetchThrough(path, { headers: type ? { 'Content-Type': type } : {}, body: 'cat' })).text).toBe(
      expected,
    );
  });

  test.each([
    ['gzip', 'gzip', gzipSync],
    ['gzip with trailing bytes', 'gzip', (data: Buffer) => Buffer.concat([gzipSync(data), Buffer.from('\njunk')])],
    ['zlib deflate', 'deflate', deflateSync],
    ['raw deflate', 'deflate', deflateRawSync],
    ['Brotli', 'br', brotliCompressSync],
    ['zstd', 'zstd', zstd],
    ['two codings', 'gzip, BR', (data: Buffer) => brotliCompressSync(gzipSync(data))],
  ])('decodes %s', async (_name, coding, encode) => {
    const answer = await fetchThrough('/pets', {
      headers: { ...HTML, 'Content-Encoding': coding },
      body: encode(Buffer.from('a cat')),
    });
    expect([answer.text, answer.headers['content-encoding'], answer.headers['content-length']]).toEqual([
      'a tiger',
      undefined,
      '7',
    ]);
  });

  const large = Buffer.alloc(LIMIT * 5, 'cat ');
  test.each([
    ['is past the limit by its length', { 'Content-Length': large.length }, large],
    ['grows past the limit', {}, large],
    ['is past the limit once decoded', { 'Content-Encoding': 'gzip' }, gzipSync(large)],
    ['is damaged', { 'Content-Encoding': 'gzip' }, gzipSync('a cat and more').subarray(0, -12)],
    ['is not what its coding says', { 'Content-Encoding': 'zstd' }, Buffer.from('a cat')],
    ['has an unknown coding', { 'Content-Encoding': 'dcb' }, Buffer.from('a cat')],
  ])(
    'a body that %s passes a filter that waits unchanged and whole',
    async (_name, headers: Record<string, string | number>, body) => {
      const answer = await fetchThrough('/pets/whole', { headers: { ...HTML, ...headers }, body });
      expect(answer.body.equals(body)).toBe(true);
      expect([answer.complete, answer.headers['content-encoding']]).toEqual([true, headers['Content-Encoding']]);
    },
  );

  test.each([
    ['HEAD', 200, { 'Content-Length': '3' }, ''],
    ['GET', 204, {}, ''],
    ['GET', 304, { 'Content-Length': '3' }, ''],
    ['GET', 206, { 'Content-Length': '3', 'Content-Range': 'bytes 0-2/9' }, 'cat'],
  ])('%s with status %i stays right', async (method, status, headers: Record<string, string>, text) => {
    const answer = await fetchThrough('/pets', { status, headers: { ...HTML, ...headers }, body: 'cat' }, method);
    expect(answer).toMatchObject({ status, text, complete: true });
    expect(answer.headers['content-length']).toBe(headers['Content-Length']);
  });

  test('a chunked body just past the limit passes whole, also when it comes in one piece', async () => {
    const proxy = await startPrivet({ ...setup, config: 'buffer-limit 1' });
    const body = 'cat '.repeat(300);
    const site = await startRawOrigin((socket) =>
      socket.write(`HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4b0\r\n${body}\r\n0\r\n\r\n`),
    );
    expect(await proxy.ask(`${site.url}/pets/whole`)).toMatchObject({ text: body, complete: true });
  });

  test('an event stream is not held back', async () => {
    const site = await startRawOrigin((socket) =>
      socket.write('HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\n\r\ndata: cat\n\n'),
    );
    const client = await openRaw(privet.port);
    client.send(`GET ${site.url}/pets/forced HTTP/1.1\r\nHost: a\r\n\r\n`);
    expect(await client.until('data: ')).toContain('data: cat');
  });

  test('on a time-out the page passes unfiltered, and the log names the job', async () => {
    const impatient = await startPrivet({ ...setup, config: 'filter-timeout 3' });
    origin.next = { headers: HTML, body: `cat b${'a'.repeat(60)}` };
    expect((await impatient.ask(`${origin.url}/endless`)).text).toBe(origin.next.body);
    await expect.poll(impatient.output).toMatch(/user\.filter:11: a job of "endless" failed: it took over 3 s/);
    origin.next = { headers: HTML, body: 'cat' };
    expect((await impatient.ask(`${origin.url}/pets`)).text).toBe('tiger');
  });

  test('enable-compression compresses for clients that accept it', async () => {
    const proxy = await startPrivet({ ...setup, config: 'enable-compression 1' });
    origin.next = { headers: HTML, body: 'cat '.repeat(500) };
    const answer = await proxy.ask(`${origin.url}/pets`, { headers: { 'Accept-Encoding': 'br, gzip' } });
    expect([answer.headers['content-encoding'], gunzipSync(answer.body).toString()]).toEqual([
      'gzip',
      'tiger '.repeat(500),
    ]);
    expect((await proxy.ask(`${origin.url}/pets`)).text).toBe('tiger '.repeat(500));
  });
});

describe('a response that breaks off never looks complete', () => {
  const REPLIES = ['Content-Length: 9\r\n\r\ncat', 'Transfer-Encoding: chunked\r\n\r\n3\r\ncat\r\n'];

  test.each(REPLIES)('though what came is filtered and delivered: %j', async (reply) => {
    const site = await startRawOrigin((socket) => socket.end(`HTTP/1.1 200 OK\r\n${reply}`));
    for (const [path, text] of Object.entries({ '/pets': 'tiger', '/pets/whole': 'tiger', '/': 'cat' })) {
      expect(await privet.ask(site.url + path)).toMatchObject({ status: 200, text, complete: false });
    }
  });

  test('and gives a 502 where a filter got none of it', async () => {
    const site = await startRawOrigin((socket) => socket.end('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n'));
    expect(await privet.ask(`${site.url}/pets`)).toMatchObject({
      status: 502,
      text: expect.stringContaining('broke off'),
    });
  });

  test.each([...REPLIES, '\r\ncat'])('while it streams: %j', async (reply) => {
    const site = await startRawOrigin((socket) => socket.write(`HTTP/1.1 200 OK\r\n${reply}`));
    for (const version of ['1.1', '1.0']) {
      const client = await openRaw(privet.port);
      client.send(`GET ${site.url}/ HTTP/${version}\r\nHost: a\r\n\r\n`);
      await client.until('cat');
      for (const socket of site.sockets) socket.resetAndDestroy();
      const { hadError } = await client.closed;
      const lacksItsEnd =
        /Content-Length: 9|chunked/.test(client.received()) && !client.received().endsWith('0\r\n\r\n');
      expect(hadError || lacksItsEnd).toBe(true);
    }
  });
});

describe('other actions on bodies', () => {
  test('external-filter pipes the body through programs, past one that fails', async () => {
    expect((await fetchThrough('/external;$(id)', { headers: HTML, body: 'quiet' })).text).toBe('QUIET/external;$(id)');
    await expect.poll(privet.output).toContain('the external filter "broken" failed: it ended with status 3');
  });

  test('external-filter runs nothing unless it is enabled', async () => {
    const proxy = await startPrivet(setup);
    origin.next = { headers: HTML, body: 'quiet' };
    expect((await proxy.ask(`${origin.url}/external`)).text).toBe('quiet');
    await expect.poll(proxy.output).toContain('enable-external-filters 1');
  });

  test('deanimate-gifs keeps one frame', async () => {
    const answer = await fetchThrough('/images', {
      headers: { 'Content-Type': 'image/gif' },
      body: gifOf(LOOP, frameOf(1), frameOf(2)),
    });
    expect(answer.body).toEqual(gifOf(frameOf(1)));
  });

  test('inspect-jpegs mends an impossible comment', async () => {
    const jpeg = (length: number) => Buffer.of(0xff, 0xd8, 0xff, 0xfe, 0, length, 0xff, 0xd9);
    expect((await fetchThrough('/images', { headers: { 'Content-Type': 'image/jpeg' }, body: jpeg(1) })).body).toEqual(
      jpeg(2),
    );
  });

  test('kill-popups works while streaming, across chunks', async () => {
    const site = await startRawOrigin((socket) =>
      socket.write('HTTP/1.1 200 OK\r\nContent-Length: 22\r\n\r\nfirst; window.o'),
    );
    const client = await openRaw(privet.port);
    client.send(`GET ${site.url}/popups HTTP/1.1\r\nHost: a\r\n\r\n`);
    await client.until('first;');
    for (const socket of site.sockets) socket.write('pen(x);');
    expect(await client.until('(x);')).toMatch(/first; window\.blur\(x\);$/);
  });

  test('kill-popups reads a compressed page', async () => {
    const canned = { headers: { ...HTML, 'Content-Encoding': 'gzip' }, body: gzipSync('window.open(x)') };
    expect((await fetchThrough('/popups', canned)).text).toBe('window.blur(x)');
  });

  test('delay-response sends ten bytes at a time', async () => {
    origin.next = { body: '0123456789abcdefghijXYZ' };
    const client = await openRaw(privet.port);
    client.send(`GET ${origin.url}/delayed HTTP/1.1\r\nHost: a\r\n\r\n`);
    expect(await client.until('\r\n0\r\n\r\n')).toContain('a\r\n0123456789\r\na\r\nabcdefghij\r\n3\r\nXYZ\r\n');
  });

  test.each([
    ['is filtered', {}, 'a cat', 'a tiger'],
    ['is filtered when chunked', { 'Transfer-Encoding': 'chunked' }, 'a cat', 'a tiger'],
    ['passes whole when too large', {}, 'cat'.repeat(LIMIT), 'cat'.repeat(LIMIT)],
    [
      'passes whole when chunked and too large',
      { 'Transfer-Encoding': 'chunked' },
      'cat'.repeat(LIMIT),
      'cat'.repeat(LIMIT),
    ],
  ])('a request body %s', async (_name, headers, body, expected) => {
    await privet.ask(`${origin.url}/upload`, { method: 'POST', headers, body });
    expect(origin.last().body.toString()).toBe(expected);
  });

  test('a tag from the request body can block it', async () => {
    expect((await privet.ask(`${origin.url}/upload`, { method: 'POST', body: 'a\nforbidden\nword' })).status).toBe(403);
  });
});
