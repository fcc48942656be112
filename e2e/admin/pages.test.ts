import { beforeAll, describe, expect, test } from 'vitest';
import { type App, openApp } from '../support/page-checks.ts';
import { fromNetwork } from '../support/password.ts';
import { type Privet, startPrivet } from '../support/privet.ts';

const MARKUP = '<script>alert("é")</script>';
const ESCAPED = '&lt;script&gt;alert(&quot;é&quot;)&lt;/script&gt;';
const ACTIONS = `
# ${MARKUP}
{+block{${MARKUP}} +filter{missing}}
ads.test
news.test/sponsor/
{+add-header{B: 2} +add-header{A: 1} +hide-user-agent{Hedge}}
/
`;
const CONFIG = `trust-x-forwarded-for 1\nenable-remote-toggle 1\nclient-specific-tag kids ${MARKUP}\nsecret-word hunter2`;
const BROWSER = { Accept: 'text/html' };

let privet: Privet;
const read = async (path: string, headers = {}) => (await privet.ask(`http://p.p${path}`, { headers })).text;

beforeAll(async () => {
  privet = await startPrivet({ actions: ACTIONS, config: CONFIG, filters: 'FILTER: one A filter\ns/a/b/\n' });
});

describe('show-status', () => {
  test('lists files, warnings and counts', async () => {
    await privet.ask('http://ads.test/');
    const page = await read('/show-status');
    expect(page).toContain('2 sections, 3 patterns');
    expect(page).toContain(`user.action</td><td class="buttons"><a href="/show-status?file=actions&amp;index=0">`);
    expect(page).toMatch(/user\.action:3<\/a> \+filter\{missing\} does nothing/);
    expect(page).toMatch(/\d requests?, 1 blocked/);
  });

  test('keeps lines of the main configuration from other clients, and the file from all', async () => {
    expect(await read('/show-status')).toContain('hunter2');
    expect(await read('/show-status', fromNetwork())).not.toContain('hunter2');
    for (const query of ['file=config', 'file=actions&index=9', 'file=actions&index=-1', 'file=../config']) {
      expect(await read(`/show-status?${query}`)).toContain('No such file');
    }
  });

  test('shows an error in a file while the last good rules stay', async () => {
    const other = await startPrivet({ actions: '{+block}\nads.test\n' });
    other.write('user.action', '{+blokc}\nads.test\n');
    await expect
      .poll(async () => (await other.ask('/show-status')).text)
      .toMatch(/last good rules.*user\.action:1.*blokc/s);
  });

  test('shows a file as text, with one line marked', async () => {
    const page = await read('/show-status?file=actions&index=0&line=4');
    expect(page).toMatch(/<h2>Contents of Actions File .*user\.action<\/h2>/);
    expect(page).toContain(`# ${ESCAPED}\n`);
    expect(page).toContain('<mark id="line">ads.test</mark>');
    expect(await read('/show-status?file=filter&index=0')).toContain('s/a/b/');
  });

  test('gives a long file to browsers in parts, and to programs whole', async () => {
    const hosts = Array.from({ length: 11_999 }, (_, at) => `h${at + 2}.test\n`);
    const long = await startPrivet({ actions: `{+block}\n${hosts.join('')}` });
    const shown = async (query: string, headers = {}) => {
      const lines = (await long.ask(`/show-status?file=actions&index=0${query}`, { headers })).text.match(
        /h\d+\.test/g,
      );
      return [lines?.[0], lines?.at(-1), lines?.length];
    };
    expect(await shown('&line=5001', BROWSER)).toEqual(['h5001.test', 'h10000.test', 5000]);
    expect(await shown('&part=99', BROWSER)).toEqual(['h10001.test', 'h12000.test', 2000]);
    expect(await shown('&part=all', BROWSER)).toEqual(['h2.test', 'h12000.test', 11_999]);
    expect(await shown('')).toEqual(['h2.test', 'h12000.test', 11_999]);
  });
});

describe('show-url-info', () => {
  test('has a line for each action and value, in the form that tools read', async () => {
    const results = (await read('/show-url-info?url=ads.test')).split('<h2>Final results:</h2>')[1]?.split('</td>')[0];
    const lines = [...(results ?? '').matchAll(/^<br>([+-])<a href="[^>]*>([\w-]+)<\/a>(.*)$/gm)].map((parts) =>
      parts.slice(1).join(''),
    );
    expect(lines.slice(0, 3)).toEqual(['+add-header{B: 2}', '+add-header{A: 1}', `+block{${ESCAPED}}`]);
    expect(lines).toContain('-redirect');
  });

  test('says when HTTPS hides the path, and when a URL is not one', async () => {
    expect(await read('/show-url-info?url=https://news.test/sponsor/a')).toContain('is not inspected');
    expect(await read('/show-url-info?url=https://news.test/')).not.toContain('is not inspected');
    expect(await read('/show-url-info?url=ftp://a')).toContain('not a valid');
  });
});

test('show-request has the request before and after the actions', async () => {
  const [original, processed] = (await read('/show-request', { 'User-Agent': 'Mine' })).split('Processed Request');
  expect(original).toContain('\nUser-Agent: Mine\n');
  expect(processed).toMatch(/<pre>GET .*\nUser-Agent: Hedge\n.*B: 2\nA: 1\n/s);
});

test.each([
  `/show-url-info?url=${encodeURIComponent(`">${MARKUP}`)}`,
  '/show-url-info?url=ads.test',
  '/show-request',
  '/client-tags',
])('text stays text on %s', async (path) => {
  const page = await read(path, { 'X-Note': Buffer.from(MARKUP).toString('latin1') });
  expect(page).toContain(ESCAPED);
  expect(page).not.toContain('<script');
});

test('the short names of the editor lead to it with their query intact', async () => {
  expect((await privet.ask('/eal?f=my%20rules')).headers.location).toBe('/edit-actions-list?f=my%20rules');
});

describe.each([
  ['direct', 'light', 1200],
  ['proxy', 'dark', 375],
] as const)('in a browser: %s, %s, %i wide', (via, colorScheme, width) => {
  let app: App;

  beforeAll(async () => {
    app = await openApp(privet, { via, colorScheme, viewport: { width, height: 800 } });
  });

  test.each([
    '/show-status',
    '/show-status?file=actions&index=0&line=4',
    '/show-url-info?url=ads.test',
    '/show-request',
    '/client-tags',
    '/toggle',
    '/action-help',
  ])('%s is accessible and fits the screen', async (path) => {
    await app.page.goto(path);
    await app.expectClean();
    expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });
});

test('the pages work without JavaScript', async () => {
  const { page } = await openApp(privet, { javaScriptEnabled: false });
  await page.goto('/show-url-info');
  await page.getByRole('textbox', { name: 'URL' }).fill('ads.test');
  await page.getByRole('button', { name: 'Trace' }).click();
  await page.getByRole('link', { name: 'user.action:4' }).click();
  expect(await page.textContent('mark')).toBe('ads.test');
});
