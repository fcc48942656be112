// What the log makes of requests: pages, repeats, and refusals that it can explain.
import { describe, expect, test } from 'vitest';
import { openTunnel } from '../support/client.ts';
import { siteTls, startInspecting } from '../support/inspected.ts';
import { startEverySite } from '../support/lists.ts';
import { startEchoServer, startOrigin } from '../support/origins.ts';
import { openApp } from '../support/page-checks.ts';

const HTML = { 'Content-Type': 'text/html' };
const sites = await startEverySite({
  'http://short.test/a': { status: 302, headers: { Location: 'http://news.test/story' } },
  'http://news.test/story': { headers: HTML, body: '<html>a cat' },
});
const echo = await startEchoServer();
const privet = await startInspecting({
  config: `${sites.forward}forward 127.0.0.1 .`,
  actions: `{+block{Ads}}\nads.test\n{+filter{pets}}\nnews.test\n{+limit-connect{443} -https-inspection}\n:${echo.port}`,
  filters: 'FILTER: pets\ns/cat/tiger/',
});
const app = await openApp(privet);
const latestRow = async () => (await privet.api('GET', '/api/log')).json.rows[0];

test('a visit gathers its requests across hosts, also through a frame, beside another tab', async () => {
  const ask = (url: string, destination: string, referrer?: string) =>
    privet.ask(url, { headers: { 'Sec-Fetch-Dest': destination, ...(referrer && { Referer: referrer }) } });
  await ask('http://short.test/a', 'document');
  await ask('http://news.test/story', 'document');
  await ask('http://shop.test/', 'document');
  await ask('http://player.test/embed', 'iframe', 'http://news.test/');
  for (let time = 0; time < 3; time++) await ask('http://ads.test/poll', 'empty', 'http://player.test/');
  await ask('http://cdn.test/logo.png', 'image', 'http://shop.test/');

  await app.page.goto('/log');
  await app.page.getByText('By page').click();
  const summaries = app.page.locator('summary');
  await expect
    .poll(() => summaries.allTextContents())
    .toEqual([
      expect.stringMatching(/^shop\.test\/.*2 requests to 2 hosts: all untouched$/),
      expect.stringMatching(/^news\.test\/story.*6 requests to 4 hosts: 3 blocked, 1 filtered$/),
    ]);
  await summaries.last().press('Enter');
  await expect
    .poll(() => app.page.locator('td.log-verdict').allTextContents())
    .toEqual(['Allowed200', 'Blocked403 · 3 times']);
  await app.expectClean();
});

test('a refused port is shown with its cause, and allowed in one click', async () => {
  expect((await openTunnel(privet.port, echo.authority)).status).toBe(403);
  await app.page.goto('/log');
  await app.page.getByText(`Port ${echo.port} is not allowed`).waitFor();
  await app.page.getByRole('button', { name: `Allow port ${echo.port} of 127.0.0.1` }).click();
  await app.page.getByText(`Allowed: ${echo.authority}`).waitFor();
  expect(privet.read('user.action')).toContain(`{ +limit-connect{${echo.port}} }\n${echo.authority}\n`);
  expect((await openTunnel(privet.port, echo.authority)).status).toBe(200);
});

describe('inspection is named as the likely cause', () => {
  test.each([
    ['TLS 1.2', { maxVersion: 'TLSv1.2' }, 'HTTP/1.1'],
    ['TLS 1.3', {}, 'HTTP/1.1'],
    ['TLS 1.3 under HTTP/2', {}, 'HTTP/2'],
    ['a status', { rejectUnauthorized: false }, 'HTTP/2'],
  ] as const)('where a site without a client certificate refuses by %s', async (_name, options, protocol) => {
    const tls = { ...(await siteTls()), requestCert: true, ...options };
    const site = await startOrigin(() => ({ status: 400 }), { tls, protocol });
    await (await privet.open(site)).ask('/');
    await expect.poll(latestRow).toMatchObject({ url: `${site.url}/`, inspectionTrouble: 'client-certificate' });
  });

  test('where a bot check keeps refusing, but not for other refusals', async () => {
    const site = await startOrigin(
      ({ url }) => ({ status: 403, headers: url === '/private' ? HTML : { 'cf-mitigated': 'challenge' } }),
      {
        tls: await siteTls(),
      },
    );
    const client = await privet.open(site);
    const troubles = [];
    for (const path of ['/private', '/1', '/2', '/3']) {
      await client.ask(path);
      await expect.poll(latestRow).toMatchObject({ url: site.url + path });
      troubles.push((await latestRow()).inspectionTrouble);
    }
    expect(troubles).toEqual([undefined, undefined, undefined, 'bot-check']);
    await app.page.goto('/log');
    await app.page.getByText("The site's bot check keeps turning").waitFor();
    await app.expectClean();
    await app.page.getByRole('button', { name: 'Exempt 127.0.0.1 from inspection' }).first().click();
    await app.page.getByText('127.0.0.1 is no longer inspected.').waitFor();
  });
});
