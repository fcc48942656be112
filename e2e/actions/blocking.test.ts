import { describe, expect, test } from 'vitest';
import { openTunnel } from '../support/client.ts';
import { startEchoServer, startOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const [origin, echo] = await Promise.all([startOrigin(), startEchoServer()]);
const actions = `
{+block{Too <b>loud</b> für us}}
/blocked
blocked.test
{+handle-as-image +set-image-blocker{pattern}}
/blocked/image
blocked.test
{+set-image-blocker{blank}}
/blocked/image/blank
{+set-image-blocker{http://pictures.test/cat.png}}
/blocked/image/url
{+handle-as-image}
/blocked/plain-image
/allowed-image
{+handle-as-empty-document}
/blocked/empty
{+content-type-overwrite{text/javascript}}
/blocked/empty/script
{+redirect{https://elsewhere.test/}}
/moved
/blocked/moved
{+redirect{s@/old/(\\d+)@/new/$1@}}
/old/
{+fast-redirects{simple-check}}
/simple
{+fast-redirects{check-decoded-url}}
/decoded
{+limit-connect{-3, 7, ${echo.port}}}
127.0.0.1
{+limit-connect{,} +treat-forbidden-connects-like-blocks}
closed.test
`;
const privet = await startPrivet({
  actions,
  config: 'admin-address help@proxy.test\nproxy-info-url http://proxy.test/',
});
const get = (path: string) => privet.ask(origin.url + path);

describe('block', () => {
  test('answers with a page that gives the reason as text, and sends nothing on', async () => {
    const { status, text } = await get('/blocked/page?"><i>');
    expect(status).toBe(403);
    expect(text).toContain('Too &lt;b&gt;loud&lt;/b&gt; für us');
    expect(text).toContain('user.action, line 3');
    expect(text).toContain('mailto:help@proxy.test');
    expect(text).not.toContain('<i>');
    expect(origin.requests).toEqual([]);
  });

  test('"go there anyway" passes, with the prefix taken out of the URL and the referrer', async () => {
    const link = /href="([^"]*PRIVOXY-FORCE[^"]*)"/.exec((await get('/blocked/page')).text)?.[1] ?? '';
    expect((await privet.ask(link, { headers: { Referer: link } })).text).toBe('ok');
    expect(origin.last()).toMatchObject({ url: '/blocked/page', headers: { referer: `${origin.url}/blocked/page` } });
  });

  test('enforce-blocks takes the link and the prefix away', async () => {
    const strict = await startPrivet({ actions: '{+block}\n/\n', config: 'enforce-blocks 1' });
    expect((await strict.ask(origin.url)).text).not.toContain('PRIVOXY-FORCE');
    expect((await strict.ask(`${origin.url}/PRIVOXY-FORCE/`)).status).toBe(403);
  });

  test.each([
    ['/blocked/image', 'pattern'],
    ['/blocked/plain-image', 'pattern'],
    ['/blocked/image/blank', 'blank'],
  ])('%s gets the %s image', async (path, type) => {
    const [answer, banner] = await Promise.all([get(path), privet.ask(`/send-banner?type=${type}`)]);
    expect(answer).toMatchObject({ status: 403, headers: { 'content-type': 'image/gif' }, body: banner.body });
  });

  test('set-image-blocker can name a URL', async () => {
    expect(await get('/blocked/image/url')).toMatchObject({
      status: 302,
      headers: { location: 'http://pictures.test/cat.png' },
    });
  });

  test('handle-as-image alone blocks nothing', async () => {
    expect((await get('/allowed-image')).text).toBe('ok');
  });

  test('an empty document has the type that content-type-overwrite gives', async () => {
    expect(await get('/blocked/empty')).toMatchObject({
      status: 403,
      text: ' ',
      headers: { 'content-type': 'text/html' },
    });
    expect((await get('/blocked/empty/script')).headers['content-type']).toBe('text/javascript');
  });

  test('handle-as-empty-doc-returns-ok gives 200, but never to a tunnel', async () => {
    const proxy = await startPrivet({
      actions: '{+block +handle-as-empty-document}\n/\n',
      config: 'handle-as-empty-doc-returns-ok 1',
    });
    expect(await proxy.ask(origin.url)).toMatchObject({ status: 200, text: ' ' });
    expect((await openTunnel(proxy.port, echo.authority)).status).toBe(403);
  });

  test('a tunnel is blocked by its host', async () => {
    expect(await (await openTunnel(privet.port, 'blocked.test:443')).until('</html>')).toMatch(
      /^HTTP\/1.1 403 .*loud/s,
    );
  });
});

describe('redirects', () => {
  test.each([
    ['/moved', 'https://elsewhere.test/'],
    ['/old/12?x', `${origin.url}/new/12?x`],
    ['/simple?a=http://one.test/&b=http://two.test/&c=1', 'http://two.test/&c=1'],
    ['/decoded?to=https%3A%2F%2Fone.test%2F%3Fa%3D1&c=1', 'https://one.test/?a=1'],
    ['/decoded?to=http%3a//one.test/%0d%0aSet-Cookie:%20x', 'http://one.test/%0D%0ASet-Cookie:%20x'],
  ])('%s leads to %s', async (path, location) => {
    expect(await get(path)).toMatchObject({ status: 302, headers: { location } });
  });

  test.each(['/old/none', '/simple?to=http%3A%2F%2Fone.test', '/decoded?nothing'])('%s is forwarded', async (path) => {
    expect((await get(path)).text).toBe('ok');
  });

  test('a block beats a redirect', async () => {
    expect((await get('/blocked/moved')).status).toBe(403);
  });
});

describe('limit-connect', () => {
  test('allows the listed ports only', async () => {
    expect((await openTunnel(privet.port, echo.authority)).status).toBe(200);
    expect(await (await openTunnel(privet.port, origin.authority)).until('</html>')).toMatch(
      /^HTTP\/1.1 403 .*Port not allowed/s,
    );
  });

  test('treat-forbidden-connects-like-blocks gives the block page', async () => {
    expect(await (await openTunnel(privet.port, 'closed.test:443')).until('</html>')).toContain('Blocked by Privet');
  });

  test.each([
    ['3.0', 403],
    ['3.0.8', 403],
    ['3.0.11', 200],
  ])('without it, a file for version %s gets %i for another port than 443', async (version, status) => {
    const proxy = await startPrivet({ actions: `{{settings}}\nfor-privoxy-version=${version}\n` });
    expect((await openTunnel(proxy.port, echo.authority)).status).toBe(status);
  });
});

test('a trust file allows its sites, and learns those that trusted referrers link to', async () => {
  const other = await startOrigin(undefined, { host: '127.0.0.2' });
  const config = 'trustfile trust\ntrust-info-url http://policy.test/';
  const proxy = await startPrivet({ config, files: { trust: '~127.0.0.1\n127.0.0.1/private\n+portal.test' } });
  expect((await proxy.ask(origin.url)).status).toBe(200);
  expect((await proxy.ask(`${origin.url}/private`)).status).toBe(403);
  expect(await proxy.ask(other.url, { headers: { Referer: origin.url } })).toMatchObject({
    status: 403,
    text: expect.stringContaining('http://policy.test/'),
  });
  expect((await proxy.ask(other.url, { headers: { Referer: 'http://portal.test/' } })).status).toBe(200);
  expect((await proxy.ask(other.url)).status).toBe(200);
  await expect.poll(() => proxy.read('trust')).toContain('+portal.test\n~127.0.0.2 #');
});

test('"toggle 0" starts with the rules off', async () => {
  const proxy = await startPrivet({ actions: '{+block}\n/\n', config: 'toggle 0' });
  expect((await proxy.ask(origin.url)).text).toBe('ok');
});
