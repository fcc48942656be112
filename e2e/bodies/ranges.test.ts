import { describe, expect, test } from 'vitest';
import { frameOf, gifOf, LOOP } from '../../server/filtering/test-support/gifs.ts';
import { startOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const PAGE = '<!doctype html><p>a cat</p><img src="/b.gif" width="468" height="60">';
const GIF = gifOf(LOOP, frameOf(1), frameOf(2));
let file: { type?: string; body: Buffer };

const site = await startOrigin(({ headers: { range } }) => {
  const { type, body } = file;
  const headers = type ? { 'Content-Type': type } : {};
  const start = /^bytes=(\d+)-/.exec(range ?? '')?.[1];
  if (start === undefined) return { headers, body };
  const part = body.subarray(Number(start));
  if (range?.includes(','))
    return { status: 206, headers: { 'Content-Type': 'multipart/byteranges; boundary=a' }, body: part };
  return {
    status: 206,
    headers: { ...headers, 'Content-Range': `bytes ${start}-${body.length - 1}/${body.length}` },
    body: part,
  };
});
const privet = await startPrivet({
  shipped: true,
  config: 'buffer-limit 16',
  actions: '{+filter{pets}}\n/pets\n{-filter -deanimate-gifs}\n/plain\n',
  filters: 'FILTER: pets\ns/cat/tiger/g',
});
await privet.api('PUT', '/api/presets/current', { name: 'Medium' });

async function askFor(path: string, type: string | undefined, body: string | Buffer, Range = 'bytes=20-') {
  file = { type, body: Buffer.from(body) };
  const before = site.requests.length;
  const answer = await privet.ask(site.url + path, { headers: { Range, 'If-Range': '"1"' } });
  return { ...answer, asked: site.requests.slice(before).map(({ headers }) => headers['if-range'] && headers.range) };
}

describe('under Medium, a range', () => {
  test.each(['video/mp4', 'application/octet-stream', 'text/plain', 'text/csv', 'text/javascript', 'image/svg+xml'])(
    'of %s is asked for once, and comes as a part',
    async (type) => {
      expect(await askFor('/file', type, PAGE)).toMatchObject({
        status: 206,
        text: PAGE.slice(20),
        asked: ['bytes=20-'],
      });
    },
  );

  test.each([
    ['a file without a type', undefined, Buffer.alloc(5000, 1), 'bytes=20-'],
    ['data that claims to be HTML', 'text/html', Buffer.from(JSON.stringify({ PAGE })), 'bytes=20-'],
    ['a GIF over buffer-limit', 'image/gif', Buffer.concat([GIF, Buffer.alloc(20_000)]), 'bytes=20-'],
    ['a video, in several parts', 'video/mp4', Buffer.alloc(5000, 1), 'bytes=20-30,40-'],
  ])('of %s comes as a part too', async (_name, type, body, range) => {
    const answer = await askFor('/file', type, body, range);
    expect([answer.status, answer.body.equals(body.subarray(20))]).toEqual([206, true]);
  });

  test.each([
    ['/file', 'text/html', 'bytes=20-', 'send-banner'],
    ['/file', 'text/html', 'bytes=0-', 'send-banner'],
    ['/file', 'text/html', 'bytes=20-30,40-', 'send-banner'],
    ['/file', undefined, 'bytes=20-', 'send-banner'],
    ['/pets', 'text/css', 'bytes=20-', 'tiger'],
  ])('of %s as %s, %s, gives the filtered whole', async (path, type, range, mark) => {
    const answer = await askFor(path, type, PAGE, range);
    expect(answer).toMatchObject({ status: 200, text: expect.stringContaining(mark), asked: [range, undefined] });
    expect(answer.text).toMatch(/^<!doctype/);
  });

  test('of an animated GIF gives the whole still', async () => {
    expect(await askFor('/file', 'image/gif', GIF)).toMatchObject({ status: 200, body: gifOf(frameOf(2)) });
  });

  test('is removed from a request that cannot be sent twice', async () => {
    await privet.ask(`${site.url}/file`, { method: 'POST', headers: { Range: 'bytes=20-' }, body: 'a' });
    expect(site.last().headers.range).toBeUndefined();
  });
});

test.each([
  ['/file', 'gzip, br, zstd, dcb, dcz', 'gzip, br, zstd', undefined],
  ['/file', 'DCZ;q=1,gzip;q=0.5, *, compress;q=0', 'gzip;q=0.5, compress;q=0', undefined],
  ['/file', 'dcz', 'identity', undefined],
  ['/plain', 'gzip, dcz', 'gzip, dcz', ':a:'],
])('for %s, an offer of %j reaches the site as %j', async (path, offer, arriving, dictionary) => {
  file = { body: Buffer.from('ok') };
  await privet.ask(site.url + path, { headers: { 'Accept-Encoding': offer, 'Available-Dictionary': ':a:' } });
  expect([site.last().headers['accept-encoding'], site.last().headers['available-dictionary']]).toEqual([
    arriving,
    dictionary,
  ]);
});
