import { beforeAll, describe, expect, test } from 'vitest';
import { startOrigin } from '../support/origins.ts';
import { type App, openApp } from '../support/page-checks.ts';
import { type Privet, startPrivet } from '../support/privet.ts';

const ACTIONS = `{{alias}}
quiet = +hide-referrer{block} +add-header{A: 1} +add-header{B: 2}
{quiet +client-header-tagger{agent} +limit-connect{443}}
/
{+block{Sponsored <b>content</b>}}
news.test/sponsor/
127.0.0.1/ad
TAG:^robot$
{-block +hide-referrer{forge} -add-header{A: 1}}
news.test/sponsor/ok
{+redirect{http://new.test/}}
old.test
`;
const CONFIG = `enable-edit-actions 1
blocklist ads.txt
forward parent.test 127.0.0.1:3128
forward-socks5 .onion me:secret@127.0.0.1:9050 .`;
const FILTERS = 'CLIENT-HEADER-TAGGER: agent The user agent\ns@^User-Agent: (.*)@$1@i\n';

const LIST = '[Adblock Plus 2.0]\n! Title: Hedge list\n||listed.test^\n||partly.test/banner/\n';

const start = () => startPrivet({ actions: ACTIONS, config: CONFIG, filters: FILTERS, files: { 'ads.txt': LIST } });

describe('the trace API', () => {
  let privet: Privet;
  const trace = async (url: string, more = {}) => (await privet.api('POST', '/api/trace', { url, ...more })).json;

  beforeAll(async () => {
    privet = await start();
  });

  test('lists the sections in order, with what was overridden value by value', async () => {
    const { verdict, decidedBy, steps, actions } = await trace('news.test/sponsor/ok');
    expect([verdict, decidedBy.line]).toEqual(['allowed', 10]);
    expect(steps).toMatchObject([{ aliases: ['quiet'] }, { matches: [{ line: 6 }] }, { matches: [{ line: 10 }] }]);
    expect(steps[0].words.slice(0, 3)).toEqual([
      { action: 'hide-referrer', text: '+hide-referrer{block}', overriddenBy: 2 },
      { action: 'add-header', text: '+add-header{A: 1}', overriddenBy: 2 },
      { action: 'add-header', text: '+add-header{B: 2}' },
    ]);
    expect(actions).toEqual([
      '+add-header{B: 2}',
      '+client-header-tagger{agent}',
      '+hide-referrer{forge}',
      '+limit-connect{443}',
    ]);
  });

  test('names the route, without its password', async () => {
    expect((await trace('plain.test')).route).toBe('direct');
    expect((await trace('parent.test')).route).toBe('parent proxy 127.0.0.1:3128');
    const onion = await trace('http://x.onion/');
    expect(onion.route).toBe('SOCKS5 server 127.0.0.1:9050');
    expect(JSON.stringify(onion)).not.toContain('secret');
  });

  test('takes tags, and makes them from headers', async () => {
    expect(await trace('plain.test', { tags: ['robot'] })).toMatchObject({ verdict: 'blocked' });
    expect(await trace('plain.test', { headers: ['User-Agent: robot'] })).toMatchObject({
      verdict: 'blocked',
      tags: ['robot'],
    });
  });

  test('offers the opposite only where a rule for the host would bring it about', async () => {
    expect(await trace('old.test')).toMatchObject({ sentence: 'Redirected to http://new.test/', opposite: 'block' });
    const forbiddenPort = await trace('https://plain.test:25');
    expect([forbiddenPort.verdict, forbiddenPort.opposite]).toEqual(['blocked', undefined]);
  });

  test('tells which rules an uninspected tunnel hides', async () => {
    expect(await trace('https://news.test/sponsor/a')).toMatchObject({
      verdict: 'allowed',
      uninspected: { missed: [{ pattern: 'news.test/sponsor/' }], sentence: 'Blocked: Sponsored <b>content</b>' },
    });
  });

  test('names the list and its rule, also one that a tunnel hides, and on the plain page', async () => {
    const listed = await trace('https://listed.test/a');
    expect(listed.decidedBy).toMatchObject({ source: 'list', file: 'Hedge list', pattern: '||listed.test^' });
    expect(listed.uninspected.missed).toEqual([]);
    expect((await trace('https://partly.test/banner/a')).uninspected.missed).toMatchObject([{ source: 'list' }]);
    expect((await privet.ask('/show-url-info?url=listed.test')).text).toContain(
      '<a href="/lists">List: Hedge list</a>',
    );
  });

  test('knows the admin pages, which no rule blocks', async () => {
    expect((await trace('p.p', { tags: ['robot'] })).sentence).toMatch(/^Answered by Privet itself/);
  });

  test('lets a trusted referrer vouch for a site, without writing to the trust file', async () => {
    const strict = await startPrivet({ config: 'trustfile trust', files: { trust: '+portal.test\n' } });
    const verdict = async (headers: string[]) =>
      (await strict.api('POST', '/api/trace', { url: 'linked.test', headers })).json.verdict;
    expect([await verdict(['Referer: http://portal.test/']), await verdict([])]).toEqual(['allowed', 'blocked']);
    expect(strict.read('trust')).toBe('+portal.test\n');
  });

  test('says what is wrong with its input', async () => {
    expect((await trace('ftp://files.test/')).message).toContain('not a valid');
    expect((await trace('a.test', { headers: ['A: 1', 'no colon'] })).message).toContain('Header 2');
  });
});

describe.each(['direct', 'proxy'] as const)('the tracer screen, %s', (via) => {
  let privet: Privet;
  let app: App;
  const sentence = () => app.page.getByRole('region', { name: 'Verdict' }).getByRole('status').textContent();

  async function trace(url: string) {
    await app.page.getByRole('textbox', { name: 'URL' }).fill(url);
    await app.page.keyboard.press('Enter');
  }

  beforeAll(async () => {
    privet = await start();
    app = await openApp(privet, { via, colorScheme: via === 'proxy' ? 'dark' : 'light' });
    await app.page.goto('/trace');
  });

  test('shows who won an action, and links to the line', async () => {
    await trace('news.test/sponsor/ok');
    const block = app.page.getByRole('listitem', { name: 'block', exact: true });
    expect(await block.textContent()).toContain(
      '-block from section 3, user.action:10overrides +block{Sponsored <b>content</b>} from section 2',
    );
    expect(await block.getByRole('link').first().getAttribute('href')).toBe('/edit-actions-list?f=user.action&line=10');
    await app.expectClean();
  });

  test('one click does the opposite, on disk and for the next request, and can be undone', async () => {
    const site = await startOrigin();
    await trace(`${site.url}/ad`);
    await expect.poll(sentence).toBe('Blocked: Sponsored <b>content</b>');
    await app.page.getByRole('button', { name: 'Allow this host' }).click();
    await expect.poll(sentence).toBe('Allowed.');
    expect(privet.read('user.action').slice(ACTIONS.length)).toMatch(/-block.*\n\.?127\.0\.0\.1/s);
    expect((await privet.ask(`${site.url}/ad`)).status).toBe(200);
    await app.page.getByRole('button', { name: 'Undo' }).click();
    await expect.poll(sentence).toMatch(/^Blocked/);
    expect(privet.read('user.action')).toBe(ACTIONS);
  });

  test('links to the list that decided', async () => {
    await trace('listed.test');
    const link = app.page.getByRole('region', { name: 'Verdict' }).getByRole('link', { name: 'List: Hedge list' });
    expect(await link.getAttribute('href')).toBe('/lists');
  });

  test('a rule for an hour shows as temporary, here and on the plain page', async () => {
    const { page } = app;
    await trace('brief.test');
    await expect.poll(sentence).toBe('Allowed.');
    await page.getByText('For an hour', { exact: true }).click();
    await page.getByRole('button', { name: 'Block this host' }).click();
    await page.getByRole('region', { name: 'Verdict' }).getByText('Temporary rule', { exact: true }).waitFor();
    await page.getByRole('link', { name: 'Plain version' }).click();
    await page.getByRole('cell', { name: 'Temporary rule', exact: true }).waitFor();
    await page.getByRole('link', { name: 'Open in the full tracer' }).click();
    await expect.poll(sentence).toMatch(/^Blocked/);
  });

  test('explains a path rule that HTTPS hides, takes headers, and goes back', async () => {
    const { page } = app;
    await trace('https://news.test/sponsor/a');
    await page.getByRole('note').getByText('news.test/sponsor/').waitFor();
    await app.expectClean();
    await page.getByText('Headers, tags and method').click();
    await page.getByRole('textbox', { name: 'Headers' }).fill('User-Agent: robot');
    await trace('plain.test');
    await expect.poll(sentence).toMatch(/^Blocked/);
    expect(page.url()).not.toContain('robot');
    await trace('ftp://x');
    await page.getByText('This is not a valid').waitFor();
    await page.goBack();
    await expect.poll(() => page.getByRole('textbox', { name: 'URL' }).inputValue()).toBe('plain.test');
  });
});
