import { describe, expect, test } from 'vitest';
import { type AskOptions, exchangeRaw } from '../support/client.ts';
import { PAIRINGS, siteTls, startInspecting } from '../support/inspected.ts';
import { startOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

type Headers = Record<string, string | string[] | undefined>;
/** The actions, the headers that are sent, and what must arrive; undefined means "must be missing". */
type Row = [actions: string, sent: Headers, arriving: Record<string, unknown>];

const origin = await startOrigin();
const DATE = 'Sun, 06 Nov 1994 08:49:37 GMT';
const FOREIGN = { referer: 'http://other.test/a' };
/** In a value, SITE stands for the site's origin. */
const OWN = { referer: 'SITE/a' };
const HOME = { referer: 'SITE/' };
const between = (from: number, to: number) =>
  expect.toSatisfy((date) => Date.parse(date) >= from && Date.parse(date) <= to);
const THEN = Date.parse(DATE);
const LATER = Date.now() + 3_600_000;

const REQUEST_ROWS: Row[] = [
  ['+add-header{X-A: 1} +add-header{X-A: 2}', {}, { 'x-a': '1, 2' }],
  ['+change-x-forwarded-for{block}', { 'x-forwarded-for': '192.0.2.1' }, { 'x-forwarded-for': undefined }],
  ['+change-x-forwarded-for{add}', { 'x-forwarded-for': '192.0.2.1' }, { 'x-forwarded-for': '192.0.2.1, 127.0.0.1' }],
  ['+change-x-forwarded-for{add}', {}, { 'x-forwarded-for': '127.0.0.1' }],
  ['+hide-forwarded-for-headers', { 'x-forwarded-for': '192.0.2.1' }, { 'x-forwarded-for': undefined }],
  [
    '+crunch-client-header{secret}',
    { 'x-secret': '1', a: 'my secret', b: 'SECRET' },
    { 'x-secret': undefined, a: undefined, b: 'SECRET' },
  ],
  ['+crunch-if-none-match', { 'if-none-match': '"1"' }, { 'if-none-match': undefined }],
  ['+crunch-outgoing-cookies', { cookie: 'a=1' }, { cookie: undefined }],
  ['+send-wafer{b=2} +send-wafer{c=3}', { cookie: 'a=1' }, { cookie: 'a=1; b=2; c=3' }],
  [
    '+crunch-outgoing-cookies +send-vanilla-wafer',
    { cookie: 'a=1' },
    { cookie: expect.stringMatching(/^NOTICE=\w+$/) },
  ],
  ['+hide-accept-language{block}', { 'accept-language': 'de' }, { 'accept-language': undefined }],
  ['+hide-accept-language{en-ca}', { 'accept-language': 'de' }, { 'accept-language': 'en-ca' }],
  ['+hide-from-header{block}', { from: 'me@a.test' }, { from: undefined }],
  ['+hide-from-header{no@a.test}', { from: 'me@a.test' }, { from: 'no@a.test' }],
  ['+hide-from-header{no@a.test}', {}, { from: undefined }],
  ['+hide-if-modified-since{block}', { 'if-modified-since': DATE }, { 'if-modified-since': undefined }],
  [
    '+hide-if-modified-since{-60}',
    { 'if-modified-since': DATE },
    { 'if-modified-since': between(THEN - 3_600_000, THEN - 1000) },
  ],
  [
    '+hide-if-modified-since{2}',
    { 'if-modified-since': DATE },
    { 'if-modified-since': between(THEN + 1000, THEN + 120_000) },
  ],
  ['+hide-if-modified-since{-60}', { 'if-modified-since': 'visitor 7' }, { 'if-modified-since': undefined }],
  ['+hide-referrer{block}', OWN, { referer: undefined }],
  ['+hide-referrer{forge}', FOREIGN, HOME],
  ['+hide-referrer{forge}', {}, { referer: undefined }],
  ['+hide-referrer{conditional-block}', FOREIGN, { referer: undefined }],
  ['+hide-referrer{conditional-block}', OWN, OWN],
  ['+hide-referrer{conditional-forge}', FOREIGN, HOME],
  ['+hide-referrer{conditional-forge}', OWN, OWN],
  ['+hide-referrer{http://fake.test/}', OWN, { referer: 'http://fake.test/' }],
  [
    '+hide-user-agent{Plain/1}',
    { 'user-agent': 'Real', 'sec-ch-ua': 'x', 'sec-ch-ua-platform': 'y', 'ua-cpu': 'z', 'sec-fetch-dest': 'image' },
    {
      'user-agent': 'Plain/1',
      'sec-ch-ua': undefined,
      'sec-ch-ua-platform': undefined,
      'ua-cpu': undefined,
      'sec-fetch-dest': 'image',
    },
  ],
  ['+prevent-compression', { 'accept-encoding': 'gzip' }, { 'accept-encoding': undefined }],
  [
    '+client-header-filter{swap} +client-header-filter{drop}',
    { a: 'cat', 'x-drop': '1' },
    { a: 'dog', 'x-drop': undefined },
  ],
  ['+filter-client-headers +filter{swap}', { a: 'cat' }, { a: 'fox' }],
  [
    '+filter{swap}',
    { a: 'cat', range: 'bytes=5-', 'if-range': '"1"' },
    { a: 'cat', range: 'bytes=5-', 'if-range': '"1"' },
  ],
  ['+filter{swap}', { range: 'bytes=0-', 'if-range': '"1"' }, { range: 'bytes=0-', 'if-range': '"1"' }],
  ['+client-header-filter{swap}', { a: 'cat', 'x-filter': 'No' }, { a: 'cat', 'x-filter': undefined }],
  ['+client-header-tagger{word}', { word: 'mark' }, { marked: 'yes' }],
  ['+client-header-tagger{word} +suppress-tag{mark}', { word: 'mark' }, { marked: undefined }],
  ['+client-header-tagger{word}', { word: 'chain', next: 'mark' }, { marked: 'yes' }],
  ['+client-header-tagger{word}', { next: 'mark', word: 'chain' }, { marked: undefined }],
];

const RESPONSE_ROWS: Row[] = [
  ['+content-type-overwrite{application/xml}', { 'content-type': 'text/html' }, { 'content-type': 'application/xml' }],
  ['+content-type-overwrite{text/html}', { 'content-type': 'image/png' }, { 'content-type': 'image/png' }],
  [
    '+content-type-overwrite{text/plain} +force-text-mode',
    { 'content-type': 'application/x-sh' },
    { 'content-type': 'text/plain' },
  ],
  ['+crunch-incoming-cookies', { 'set-cookie': ['a=1', 'b=2'] }, { 'set-cookie': undefined }],
  [
    '+session-cookies-only',
    { 'set-cookie': ['a=1; Max-Age=99', 'b=; Max-Age=0'] },
    { 'set-cookie': ['a=1', 'b=; Max-Age=0'] },
  ],
  [
    '+limit-cookie-lifetime{5}',
    { 'set-cookie': 'a=1; Max-Age=9999' },
    { 'set-cookie': [expect.stringMatching(/^a=1; expires=.*GMT$/)] },
  ],
  ['+crunch-server-header{no-cache}', { pragma: 'no-cache', a: 'b' }, { pragma: undefined, a: 'b' }],
  ['+hide-content-disposition{block}', { 'content-disposition': 'attachment' }, { 'content-disposition': undefined }],
  ['+hide-content-disposition{inline}', { 'content-disposition': 'attachment' }, { 'content-disposition': 'inline' }],
  ['+overwrite-last-modified{block}', { 'last-modified': DATE }, { 'last-modified': undefined }],
  [
    '+overwrite-last-modified{reset-to-request-time}',
    { 'last-modified': DATE },
    { 'last-modified': between(Date.now() - 1000, LATER) },
  ],
  ['+overwrite-last-modified{randomize}', { 'last-modified': DATE }, { 'last-modified': between(THEN + 1000, LATER) }],
  ['+server-header-filter{swap}', { a: 'cat' }, { a: 'owl' }],
  ['+filter-server-headers +filter{swap}', { a: 'cat' }, { a: 'fox' }],
  ['+server-header-tagger{word}', { word: 'mark', 'x-unmarked': '1' }, { 'x-unmarked': undefined }],
];

const sections = (rows: Row[], prefix: string) =>
  rows.map(([actions], index) => `{${actions}}\n/${prefix}${index}$\n`).join('');
const privet = await startInspecting({
  config: 'enable-remote-http-toggle 1',
  actions: `${sections(REQUEST_ROWS, 'request')}${sections(RESPONSE_ROWS, 'response')}
{+add-header{Marked: yes} +crunch-server-header{x-unmarked}}
TAG:^mark$
{+client-header-tagger{next}}
TAG:^chain$
{+server-header-tagger{word}}
/late-block
{+block}
TAG:^forbidden$
{+downgrade-http-version}
/old
{+client-header-filter{reroute} +server-header-filter{status}}
/reroute
{+client-header-filter{break}}
/break-request
{+server-header-filter{break}}
/break-response
{+client-header-filter{length} +server-header-filter{length}}
/length
`,
  filters: String.raw`
FILTER: swap
s/cat/fox/
CLIENT-HEADER-FILTER: swap
s/cat/dog/
SERVER-HEADER-FILTER: swap
s/cat/owl/
CLIENT-HEADER-FILTER: drop
s/^x-drop:.*//i
CLIENT-HEADER-TAGGER: word
s/^word: //i
CLIENT-HEADER-TAGGER: next
s/^next: //i
SERVER-HEADER-TAGGER: word
s/^word: //i
CLIENT-HEADER-FILTER: reroute
s@^(GET \S+)/reroute @$1/rerouted @
SERVER-HEADER-FILTER: status
s@ 200 OK@ 203 Changed@
CLIENT-HEADER-FILTER: break
s/^a: /a: 1\r\nInjected: /
SERVER-HEADER-FILTER: break
s/^a: /a: 1\nInjected: /
CLIENT-HEADER-FILTER: length
s/^content-length:.*/Content-Length: 1/i
SERVER-HEADER-FILTER: length
s/^content-length:.*/Content-Length: 1/i
`,
});

const pick = (headers: Headers, wanted: object) =>
  Object.fromEntries(Object.keys(wanted).map((name) => [name, headers[name]]));
const numbered = (rows: Row[]) => rows.map((row, index) => [...row, index] as const);

const tls = await siteTls();
const WAYS = [
  {
    name: 'in the clear',
    site: origin,
    ask: (path: string, options?: AskOptions) => privet.ask(origin.url + path, options),
  },
  ...(await Promise.all(
    PAIRINGS.map(async ([client, protocol]) => {
      const site = await startOrigin(undefined, { tls, protocol });
      return { name: `from ${client} to ${protocol}`, site, ask: (await privet.open(site, client)).ask };
    }),
  )),
];

describe.each(WAYS)('$name', ({ site, ask }) => {
  const onSite = <Values extends object>(values: Values) =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [
        name,
        typeof value === 'string' ? value.replace('SITE', site.url) : value,
      ]),
    );

  test.each(numbered(REQUEST_ROWS))('%s on a request with %j', async (_actions, sent, arriving, index) => {
    await ask(`/request${index}`, { headers: onSite(sent) });
    expect(site.last().url).toBe(`/request${index}`);
    expect(pick(site.last().headers, arriving)).toEqual(onSite(arriving));
  });

  test.each(numbered(RESPONSE_ROWS))('%s on a response with %j', async (_actions, sent, arriving, index) => {
    site.next = { headers: sent, body: 'ok' };
    const { headers, text } = await ask(`/response${index}`);
    expect(text).toBe('ok');
    expect(pick(headers, arriving)).toEqual(arriving);
  });
});

test('a tag from the response can still block it', async () => {
  origin.next = { headers: { word: 'forbidden' }, body: 'secret' };
  expect(await privet.ask(`${origin.url}/late-block`)).toMatchObject({
    status: 403,
    text: expect.not.stringContaining('secret'),
  });
});

test('NO-REQUEST-TAG and NO-RESPONSE-TAG apply where the tag is missing', async () => {
  const proxy = await startPrivet({
    actions:
      '{+client-header-tagger{t} +server-header-tagger{t}}\n/\n{+block}\nNO-REQUEST-TAG:^asked$\nNO-RESPONSE-TAG:^answered$\n',
    filters: 'CLIENT-HEADER-TAGGER: t\ns/^t: //\nSERVER-HEADER-TAGGER: t\ns/^t: //\n',
  });
  const statusFor = async (request: string, response: string) => {
    origin.next = { headers: { t: response } };
    return (await proxy.ask(origin.url, { headers: { t: request } })).status;
  };
  expect([
    await statusFor('asked', 'answered'),
    await statusFor('no', 'answered'),
    await statusFor('asked', 'no'),
  ]).toEqual([200, 403, 403]);
});

test('downgrade-http-version speaks HTTP/1.0 to both sides', async () => {
  origin.next = { body: 'ok' };
  const answer = await exchangeRaw(privet.port, `GET ${origin.url}/old HTTP/1.1\r\nHost: a\r\n\r\n`);
  expect(origin.last().version).toBe('1.0');
  expect(answer).toMatch(/^HTTP\/1.0 200 OK\r\n.*\r\n\r\nok$/s);
});

test('client-header-order sorts the named headers to the front', async () => {
  const proxy = await startPrivet({ config: 'client-header-order C host' });
  await proxy.ask(origin.url, { headers: { B: '1', A: '1', c: '1' } });
  expect(origin.last().rawHeaders.filter((_, index) => index % 2 === 0)).toEqual(['c', 'Host', 'B', 'A', 'Connection']);
});

describe('header filters', () => {
  test('can rewrite the request line and the status line', async () => {
    expect((await privet.ask(`${origin.url}/reroute`)).status).toBe(203);
    expect(origin.last().url).toBe('/rerouted');
  });

  test('cannot put a line break into a request', async () => {
    expect((await privet.ask(`${origin.url}/break-request`, { headers: { a: 'x' } })).status).toBe(400);
    expect(origin.last().url).not.toBe('/break-request');
  });

  test('cannot put a line break into a response', async () => {
    origin.next = { headers: { a: 'x' } };
    const { status, headers } = await privet.ask(`${origin.url}/break-response`);
    expect([status, headers.injected]).toEqual([502, undefined]);
  });

  test('cannot change how a body is framed', async () => {
    origin.next = { headers: { 'Content-Length': 5 }, body: 'reply' };
    expect((await privet.ask(`${origin.url}/length`, { method: 'POST', body: 'request' })).text).toBe('reply');
    expect(origin.last().body.toString()).toBe('request');
  });
});
