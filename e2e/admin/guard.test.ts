import { beforeAll, describe, expect, test } from 'vitest';
import { APP_PATHS } from '../../shared/api/navigation.ts';
import { openBrowser } from '../support/browser.ts';
import { openTunnel } from '../support/client.ts';
import { startOrigin } from '../support/origins.ts';
import { fromNetwork } from '../support/password.ts';
import { type Privet, startPrivet } from '../support/privet.ts';

const READ_ONLY_PAGES = ['/show-status', '/show-url-info?url=a.test', '/show-request', '/client-tags', '/action-help'];
const JSON_BODY = { 'Content-Type': 'application/json' };

let privet: Privet;
let token: string;
/** Every endpoint, so that one added later is checked too. */
let operations: { method: string; path: string }[];

beforeAll(async () => {
  privet = await startPrivet({ shipped: true, config: 'trust-x-forwarded-for 1\nhostname hedge.test' });
  token = (await privet.api('GET', '/api/session')).json.token;
  const { paths } = (await privet.api('GET', '/api/openapi.json')).json;
  operations = Object.keys(paths)
    .flatMap((path) => Object.keys(paths[path]).map((method) => ({ method: method.toUpperCase(), path })))
    .filter(({ method, path }) => `${method} ${path}` !== 'POST /api/session');
});

async function notRefused(chosen: typeof operations, headers: Record<string, string>) {
  expect(chosen.length).toBeGreaterThan(3);
  const answers = await Promise.all(chosen.map(({ method, path }) => privet.ask(path, { method, headers })));
  return chosen.filter((_, at) => answers[at]?.status !== 403);
}

describe('a client on the network, with no password set', () => {
  test('is refused by every endpoint, even with the token', async () => {
    expect(await notRefused(operations, { ...fromNetwork(), 'X-Privet-Token': token })).toEqual([]);
  });

  test.each([...READ_ONLY_PAGES, '/proxy.pac', '/send-banner'])('gets %s', async (path) => {
    expect((await privet.ask(path, { headers: fromNetwork() })).status).toBe(200);
  });

  test('cannot switch filtering off', async () => {
    const headers = { ...fromNetwork(), Referer: `${privet.url}/toggle` };
    expect((await privet.ask('/toggle?set=disable', { headers })).status).toBe(403);
  });

  test('does not become loopback by naming it first, or by spelling the path otherwise', async () => {
    expect((await privet.ask('/api/session', { headers: fromNetwork('127.0.0.1, 192.0.2.7') })).status).toBe(403);
    expect((await privet.ask('/%61pi/session', { headers: fromNetwork() })).status).toBe(403);
  });

  test.each(['127.0.0.1', 'localhost', '127.1', '[::ffff:127.0.0.1]'])(
    'does not become loopback by asking the proxy for its own listener as %s',
    async (host) => {
      const authority = `${host}:${privet.port}`;
      const answer = await privet.ask(`http://${authority}/api/session`, { headers: fromNetwork() });
      expect(answer.status).toBeGreaterThanOrEqual(400);
      expect(answer.text).not.toContain(token);
    },
  );
});

test('no tunnel leads to the admin pages', async () => {
  const open = await startPrivet();
  for (const authority of [`127.0.0.1:${open.port}`, `localhost:${open.port}`, `127.1:${open.port}`]) {
    expect((await openTunnel(open.port, authority)).status).toBeGreaterThanOrEqual(400);
  }
});

test.each([
  ['127.0.0.1', 200],
  ['localhost', 200],
  ['hedge.test', 200],
  ['rebound.test', 403],
])('a direct request with the Host %s gets %i', async (host, status) => {
  expect((await privet.ask('/api/session', { headers: { Host: `${host}:${privet.port}` } })).status).toBe(status);
});

describe("another site's page", () => {
  test.each<Record<string, string>>([
    { Origin: 'http://other.test' },
    { Origin: 'null' },
    { 'Sec-Fetch-Site': 'same-site' },
  ])('is refused by every endpoint: %j', async (headers) => {
    const all = [...operations, { method: 'POST', path: '/api/session' }];
    expect(await notRefused(all, { ...headers, 'X-Privet-Token': token })).toEqual([]);
  });

  test('can neither read the API, switch filtering off nor frame the app in a real browser', async () => {
    const body = '<img src="http://p.p/toggle?set=disable"><iframe src="http://p.p/show-status"></iframe>';
    const site = await startOrigin(() => ({ headers: { 'Content-Type': 'text/html' }, body }));
    const { page } = await openBrowser({ proxyPort: privet.port });
    await page.goto(site.url);
    expect(
      await page.evaluate(() =>
        fetch('http://p.p/api/session').then(
          () => 'read',
          () => 'refused',
        ),
      ),
    ).toBe('refused');
    expect(await page.frameLocator('iframe').getByText('Listening on').count()).toBe(0);
    expect((await privet.ask('/toggle')).text).toContain('Privet is enabled');
  });
});

test.each<Record<string, string>>([{}, { 'X-Privet-Token': 'x'.repeat(32) }])(
  'every change needs the token: %j',
  async (headers) => {
    expect(
      await notRefused(
        operations.filter(({ method }) => method !== 'GET'),
        headers,
      ),
    ).toEqual([]);
  },
);

test('a change is never a GET', async () => {
  expect((await privet.ask('/api/presets/current?name=Medium')).status).toBe(404);
});

test.each([...APP_PATHS, ...READ_ONLY_PAGES, '/nowhere'])(
  '%s carries a strict policy and cannot be framed',
  async (path) => {
    const { headers } = await privet.ask(path);
    expect(headers['content-security-policy']).toMatch(
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'$/,
    );
    expect(headers['content-security-policy']).not.toContain('unsafe');
    expect(headers['x-frame-options']).toBe('DENY');
  },
);

test('each page of the app has a nonce of its own', async () => {
  const nonce = async () => /nonce="([^"]+)"/.exec((await privet.ask('/')).text)?.[1];
  expect(await nonce()).not.toBe(await nonce());
});

test('editing and toggling are off where the configuration does not mention them', async () => {
  const bare = await startPrivet();
  expect((await bare.api('GET', '/api/session')).json).toMatchObject({ canEdit: false, canToggle: false });
  expect((await bare.api('PUT', '/api/presets/current', { name: 'Medium' })).status).toBe(403);
  expect((await bare.ask('/toggle?set=disable', { headers: { Referer: 'http://p.p/' } })).status).toBe(403);
});

test('bad bodies get a message', async () => {
  const send = (body: string) =>
    privet.ask('/api/trace', { method: 'POST', headers: { ...JSON_BODY, 'X-Privet-Token': token }, body });
  for (const body of ['{', '{}']) {
    const { status, text } = await send(body);
    expect([status, JSON.parse(text)]).toEqual([400, { message: expect.any(String) }]);
  }
  const login = await privet.ask('/api/session', { method: 'POST', headers: JSON_BODY, body: ' '.repeat(20_000) });
  expect(login.status).toBe(413);
});

test('OpenAPI describes an endpoint from its schemas', async () => {
  const { openapi, paths } = (await privet.api('GET', '/api/openapi.json')).json;
  expect(openapi).toBe('3.1.0');
  expect(paths['/api/trace'].post).toMatchObject({
    parameters: [{ name: 'x-privet-token', in: 'header' }],
    requestBody: { content: { 'application/json': { schema: { required: ['url'] } } } },
    responses: {
      200: { content: { 'application/json': { schema: { properties: { sentence: { type: 'string' } } } } } },
    },
  });
  expect(paths['/api/quick-rules'].delete.parameters[0]).toMatchObject({ name: 'id', in: 'query', required: true });
});
