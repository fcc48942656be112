import { beforeAll, describe, expect, test } from 'vitest';
import { startOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const actions = `{ -hide-referrer }
/honest
{ +crunch-if-none-match }
/own-rule
{ -filter -deanimate-gifs }
/file
`;
const [site, privet] = await Promise.all([startOrigin(), startPrivet({ shipped: true, actions })]);

const BROWSER = { 'User-Agent': 'Mozilla/5.0', Accept: '*/*' };
const LINK = { ...BROWSER, Accept: 'text/html,*/*' };
const secure = (dest: string, mode: string) => ({ ...BROWSER, 'Sec-Fetch-Dest': dest, 'Sec-Fetch-Mode': mode });
const CLIENTS = {
  'a plain client': {},
  curl: { headers: { 'User-Agent': 'curl/8', Accept: '*/*' } },
  'a link': { headers: secure('document', 'navigate') },
  'a link over HTTP': { headers: LINK },
  'a link through a service worker': { headers: secure('empty', 'navigate') },
  'an image': { headers: secure('image', 'no-cors') },
  'an image over HTTP': { headers: { ...BROWSER, Accept: 'image/avif,*/*' } },
  'a frame': { headers: { ...secure('iframe', 'navigate'), Accept: 'text/html' } },
  'a script': { headers: secure('script', 'no-cors') },
  'a video': { headers: secure('video', 'no-cors') },
  'a fetch': { headers: secure('empty', 'cors') },
  'a fetch over HTTP': { headers: BROWSER },
  'a call for JSON': { headers: { Accept: 'application/json' } },
  'a request with Origin': { headers: { Origin: 'https://other.test' } },
  'a form post': { method: 'POST', body: 'a=1', headers: LINK },
};
type Client = keyof typeof CLIENTS;

function ask(path: string, client: Client = 'a plain client', more = {}) {
  const options: { method?: string; headers?: object } = CLIENTS[client];
  return privet.ask(site.url + path, { ...options, headers: { ...options.headers, ...more } });
}

const locationOf = async (path: string, client?: Client, more = {}) => (await ask(path, client, more)).headers.location;

async function referrerFor(path: string, client: Client, Referer = 'https://other.test/private?id=7') {
  await ask(path, client, { Referer });
  return site.last().headers.referer;
}

function usePreset(name: string) {
  beforeAll(async () => {
    expect((await privet.api('PUT', '/api/presets/current', { name })).status).toBe(200);
  });
}

const COUNTER = '/out?url=https%3A%2F%2Fnews.test%2Fa';
const EVERY_CLIENT = Object.keys(CLIENTS) as Client[];
const opensPage = (client: Client) => /plain|curl|link/.test(client);

describe('Medium', () => {
  usePreset('Medium');

  test.each(EVERY_CLIENT)('click identifiers go only from a page: %s', async (client) => {
    const path = `/page?n=${EVERY_CLIENT.indexOf(client)}&q={a|b}+%2f`;
    expect(await locationOf(`${path}&utm_source=x`, client)).toBe(opensPage(client) ? site.url + path : undefined);
  });

  test('counters are not skipped, and identifiers stay with the referrer or for an API', async () => {
    for (const path of [COUNTER, '/honest?gclid=1', '/api/hit?gclid=1']) expect((await ask(path)).status).toBe(200);
  });

  test('a site that redirects back to its identifiers gets them', async () => {
    expect(await locationOf('/insists?gclid=1')).toBe(`${site.url}/insists`);
    site.next = { status: 302, headers: { Location: '/insists?gclid=2' } };
    await ask('/insists');
    site.next = { body: 'ok' };
    expect((await ask('/insists?gclid=2')).status).toBe(200);
  });

  test('so does a page whose script puts them back', async () => {
    expect((await ask('/script?gclid=1', 'a link', { Referer: `${site.url}/script` })).status).toBe(200);
  });

  test.each(EVERY_CLIENT)('the referrer is forged for links and images, else cut to its site: %s', async (client) => {
    const isForged = opensPage(client) || client.includes('image');
    expect(await referrerFor('/page', client)).toBe(isForged ? `${site.url}/` : 'https://other.test/');
    expect(await referrerFor('/page', client, `${site.url}/form?step=2`)).toBe(`${site.url}/form?step=2`);
  });

  test.each([
    ['/start?client_id=1&response_type=code', 'a link'],
    ['/back?code=c&state=s', 'a link'],
    ['/acs?SAMLResponse=x', 'a link'],
    ['/logout', 'a link'],
    ['/embed/42', 'a link over HTTP'],
    ['/tiles/1/2/3.png?key=k', 'an image'],
  ] as const)('%s learns the true site from %s', async (path, client) => {
    expect(await referrerFor(path, client)).toBe('https://other.test/');
  });

  test('cookies lose their lifetime and nothing else, and a site with a fast clock still deletes one', async () => {
    const ahead = new Date(Date.now() + 600_000).toUTCString();
    const kept = '__Host-id=1; Secure; Path=/; SameSite=None; Partitioned';
    const deleted = `old=; Expires=${ahead}`;
    site.next = { headers: { Date: ahead, 'Set-Cookie': [`${kept}; Max-Age=9999`, deleted] } };
    expect((await ask('/page')).headers['set-cookie']).toEqual([kept, deleted]);
  });
});

describe('Advanced', () => {
  usePreset('Advanced');

  test.each(EVERY_CLIENT)('a counter is skipped only on the way to a page, as the tracer says: %s', async (client) => {
    expect(await locationOf(COUNTER, client)).toBe(opensPage(client) ? 'https://news.test/a' : undefined);
    const { method, headers = {} }: { method?: string; headers?: object } = CLIENTS[client];
    const question = {
      url: site.url + COUNTER,
      method,
      headers: Object.entries(headers).map((each) => each.join(': ')),
    };
    const { verdict } = (await privet.api('POST', '/api/trace', question)).json;
    expect(verdict).toBe(opensPage(client) ? 'redirected' : 'allowed');
  });

  test.each([
    ['/callback?code=c&state=s&iss=https%3A%2F%2Fid.example%2Frealms%2Fmain', 'a link'],
    ['/oauth2callback?code=c&scope=email%20https%3A%2F%2Fwww.googleapis.com%2Fauth%2Fuserinfo.email', 'a link'],
    ['/api/bookmarks?url=https%3A%2F%2Fnews.example%2Fa', 'a form post'],
  ] as const)('%s reaches the site', async (path, client) => {
    await ask(path, client);
    expect(site.last().url).toBe(path);
  });

  test("the exceptions for Privoxy's modes spare no plain counter", async () => {
    for (const url of [`${site.url}${COUNTER}&ref=mail`, 'http://duckduckgo.com/l/?uddg=https%3A%2F%2Fnews.test%2Fa']) {
      expect((await privet.api('POST', '/api/trace', { url })).json.sentence).toBe('Redirected to https://news.test/a');
    }
  });

  test("a write keeps its condition, except under the user's own rule", async () => {
    const conditionOf = async (path: string) => {
      await privet.ask(site.url + path, { method: 'PUT', body: 'new', headers: { 'If-None-Match': '*' } });
      return site.last().headers['if-none-match'];
    };
    expect([await conditionOf('/note'), await conditionOf('/own-rule')]).toEqual(['*', undefined]);
  });

  describe('a made-up date', () => {
    const REAL = 'Sun, 06 Nov 1994 08:49:37 GMT';

    async function dateOf(status: number, real: string, headers = {}) {
      site.next = { status, headers: { 'Last-Modified': real, 'Content-Type': 'video/mp4' } };
      return (await ask('/file', 'a video', headers)).headers['last-modified'];
    }

    test('resumes the version that it stood for', async () => {
      const given = await dateOf(200, REAL);
      const givenLater = await dateOf(200, REAL);
      expect([given, givenLater]).not.toContain(REAL);
      expect(await dateOf(206, REAL, { Range: 'bytes=5-' })).toBe(givenLater);
      expect(await dateOf(206, REAL, { Range: 'bytes=5-', 'If-Range': given, 'If-Unmodified-Since': given })).toBe(
        given,
      );
      expect(site.last().headers).toMatchObject({ 'if-range': REAL, 'if-unmodified-since': REAL });
    });

    test('never passes for a later version, even one with an earlier date than itself', async () => {
      const given = await dateOf(200, REAL);
      await dateOf(200, 'Mon, 07 Nov 1994 08:49:37 GMT', { 'If-Modified-Since': given });
      expect(site.last().headers['if-modified-since']).toBeUndefined();
      await ask('/file', 'a video', { Range: 'bytes=5-', 'If-Range': given });
      expect(site.last().headers['if-range']).toBe(given);
    });
  });
});
