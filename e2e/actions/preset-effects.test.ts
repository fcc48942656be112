import { beforeAll, describe, expect, test } from 'vitest';
import { frameOf, gifOf, LOOP } from '../../server/filtering/test-support/gifs.ts';
import { openTunnel } from '../support/client.ts';
import { type Canned, startOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const [origin, privet] = await Promise.all([startOrigin(), startPrivet({ shipped: true })]);
const DATE = 'Sun, 06 Nov 1994 08:49:37 GMT';

function visit(canned: Canned, headers = {}, path = '/page') {
  origin.next = canned;
  return privet.ask(origin.url + path, { headers });
}

const changes = (body: string) => async () =>
  (await visit({ headers: { 'Content-Type': 'text/html' }, body })).text !== body;

async function arriving(name: string, value: string) {
  await visit({}, { [name]: value });
  return origin.last().headers[name];
}

async function cookieHandling() {
  const { headers } = await visit({ headers: { 'Set-Cookie': 'a=1; Max-Age=999' } }, { Cookie: 'a=1' });
  if (!headers['set-cookie'] && !origin.last().headers.cookie) return 'kill';
  return headers['set-cookie']?.[0] === 'a=1' ? 'session-only' : 'none';
}

async function stopsCacheTracking() {
  const { headers } = await visit(
    { headers: { 'Last-Modified': DATE } },
    { 'If-None-Match': '"7"', 'If-Modified-Since': DATE },
  );
  const sent = origin.last().headers;
  return headers['last-modified'] !== DATE && sent['if-modified-since'] !== DATE && !sent['if-none-match'];
}

async function deanimates() {
  const body = gifOf(LOOP, frameOf(1), frameOf(2));
  return (await visit({ headers: { 'Content-Type': 'image/gif' }, body })).body.length < body.length;
}

/** Table 1 of the Privoxy 3.0.6 manual: how each feature shows on the wire, and its value in each preset. */
const FEATURES: [string, () => Promise<unknown>, unknown, unknown, unknown][] = [
  [
    'ad hosts get the pattern',
    async () => (await privet.ask('http://ad.doubleclick.net/a.gif')).headers['content-type'],
    'image/gif',
    'image/gif',
    'image/gif',
  ],
  ['aggressive ad blocking', changes('<img src="/ads/a.png">'), false, true, true],
  ['ad filtering by size', changes('<img src="/a.png" width="468" height="60">'), false, true, true],
  [
    'ad filtering by link',
    changes('<a href="http://ad.doubleclick.net/click?1"><img src="/a.png"></a>'),
    false,
    false,
    true,
  ],
  ['pop-up filtering', changes('<script>window.open("/help")</script>'), false, false, false],
  ['cookie handling', cookieHandling, 'none', 'session-only', 'kill'],
  [
    'referrer forging',
    async () => (await arriving('referer', 'http://other.test/')) === `${origin.url}/`,
    false,
    true,
    true,
  ],
  ['GIF de-animation', deanimates, false, true, true],
  [
    'fast redirects',
    async () => (await visit({}, {}, '/out?to=http%3A%2F%2Fother.test%2F')).status === 302,
    false,
    false,
    true,
  ],
  ['HTML taming', changes('<marquee>news</marquee>'), false, false, true],
  ['JavaScript taming', changes('<html><script>window.moveTo(0, 0);</script>'), false, false, true],
  ['web-bug killing', changes('<img src="http://other.test/p.gif" width="1" height="1">'), false, true, true],
  ['image tag reordering', changes('<img alt="x" height="7" width="9" src="/a.png">'), false, false, true],
  ['From is hidden', async () => (await arriving('from', 'me@a.test')) === undefined, true, true, true],
  [
    'X-Forwarded-For is hidden',
    async () => (await arriving('x-forwarded-for', '192.0.2.1')) === undefined,
    true,
    true,
    true,
  ],
  ['tunnels to other ports', async () => (await openTunnel(privet.port, origin.authority)).status, 403, 403, 403],
  ['no tracking by cache validators', stopsCacheTracking, false, false, true],
];

describe.each([
  ['Cautious', 0],
  ['Medium', 1],
  ['Advanced', 2],
])('%s', (name, column) => {
  beforeAll(async () => {
    expect((await privet.api('PUT', '/api/presets/current', { name })).status).toBe(200);
  });

  test.each(FEATURES)('%s', async (_feature, observe, ...values) => {
    expect(await observe()).toBe(values[column]);
  });
});
