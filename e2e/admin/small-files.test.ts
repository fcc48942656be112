import { runInNewContext } from 'node:vm';
import { beforeAll, expect, test } from 'vitest';
import { type Privet, startPrivet } from '../support/privet.ts';

const ACTIONS = `{+set-image-blocker{blank}}
/send-banner.*blank-rule
{+set-image-blocker{http://images.test/mine.png}}
/send-banner.*url-rule
{+block}
p.p/show-request
`;

let privet: Privet;

beforeAll(async () => {
  const config = 'cors-allowed-origin http://dashboard.test/\nuser-manual manual';
  privet = await startPrivet({ actions: ACTIONS, config, files: { 'manual/index.html': '<h1>Manual</h1>' } });
});

test('send-banner gives the image asked for, or follows set-image-blocker', async () => {
  const banner = (query: string) => privet.ask(`http://p.p/send-banner?${query}`);
  const [blank, pattern] = [await banner('type=blank'), await banner('type=pattern')];
  expect([blank.headers['content-type'], pattern.headers['content-type']]).toEqual([
    expect.stringMatching(/^image\//),
    expect.stringMatching(/^image\//),
  ]);
  expect(blank.body).not.toEqual(pattern.body);
  expect((await banner('type=auto')).body).toEqual(pattern.body);
  expect((await banner('type=auto&blank-rule')).body).toEqual(blank.body);
  expect((await banner('type=auto&url-rule')).headers.location).toBe('http://images.test/mine.png');
});

test.each(['/wpad.dat', 'http://p.p/proxy.pac'])(
  '%s sends the web through this proxy, with no way round',
  async (url) => {
    const { text, headers } = await privet.ask(url);
    expect(headers['content-type']).toContain('application/x-ns-proxy-autoconfig');
    const choice = runInNewContext(`${text}; FindProxyForURL('https://a.test/', 'a.test')`, {
      isPlainHostName: () => false,
    });
    expect(choice).toBe(`PROXY 127.0.0.1:${privet.port}`);
  },
);

test('the session tells where the proxy and its PAC file are', async () => {
  const { proxy } = JSON.parse((await privet.ask('http://config.privoxy.org/api/session')).text);
  expect(proxy).toEqual({ host: '127.0.0.1', port: privet.port, pacUrl: `${privet.url}/proxy.pac` });
});

test("cors-allowed-origin opens Privoxy's pages, and never the API", async () => {
  const headers = { Origin: 'http://dashboard.test' };
  expect((await privet.ask('/show-status', { headers })).headers['access-control-allow-origin']).toBe(headers.Origin);
  const api = await privet.ask('/api/session', { headers });
  expect([api.status, api.headers['access-control-allow-origin']]).toEqual([403, undefined]);
});

test('user-manual serves its folder in a sandbox, and nothing outside it', async () => {
  const { text, headers } = await privet.ask('/user-manual/');
  expect(text).toBe('<h1>Manual</h1>');
  expect(headers['content-security-policy']).toMatch(/^sandbox;/);
  for (const path of [
    '/user-manual/../config',
    '/user-manual/%2e%2e/config',
    '/user-manual/..%2fconfig',
    '/assets/../../../package.json',
  ]) {
    expect((await privet.ask(path)).status, path).toBeGreaterThanOrEqual(400);
  }
});

test('user-manual leads to a URL', async () => {
  const other = await startPrivet({ config: 'user-manual http://docs.test/manual/' });
  expect((await other.ask('/user-manual/a.html')).headers.location).toBe('http://docs.test/manual/a.html');
});

test('rules block the admin pages only with allow-cgi-request-crunching', async () => {
  expect((await privet.ask('http://p.p/show-request')).status).toBe(200);
  const crunching = await startPrivet({ actions: ACTIONS, config: 'allow-cgi-request-crunching 1' });
  expect((await crunching.ask('http://p.p/show-request')).status).toBe(403);
});
