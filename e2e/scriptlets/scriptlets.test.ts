import { createServer, type ServerResponse } from 'node:http';
import { beforeAll, expect, test } from 'vitest';
import { scriptletKey } from '../../server/lists/scriptlets/read-scriptlet.ts';
import { SCRIPTLETS } from '../../server/lists/scriptlets/table/index.ts';
import { type Browsing, openBrowser } from '../support/browser.ts';
import { type Canned, listen, startOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';
import { CASES } from './cases/index.ts';
import { echoOf, hostOf, listFor, pageFor } from './stage.ts';

/** For a site that the test answers piece by piece. */
const CUT_SCRIPT_RULES = `127.0.0.1##+js(rmnt, script, nag)
127.0.0.1##+js(rpnt, script, mild, milder)
`;

const reports = new Map<string, unknown>();
const pageErrors: string[] = [];
const pages = new Map<string, Canned>(CASES.map((each, index) => [`http://${hostOf(index)}/`, pageFor(each)]));
let browsing: Browsing;

beforeAll(async () => {
  const frames = CASES.map(({ isTop }, index) => (isTop ? '' : `<iframe src="http://${hostOf(index)}/"></iframe>`));
  pages.set('http://stage.test/', { headers: { 'Content-Type': 'text/html' }, body: frames.join('') });
  const sites = await startOrigin(({ url = '', body }) => {
    const address = new URL(url);
    if (address.pathname === '/report') reports.set(address.host, JSON.parse(String(body)));
    return pages.get(url) ?? echoOf(address, body);
  });
  const privet = await startPrivet({
    config: `forward / ${sites.authority}\nforward 127.0.0.1 .\ntrusted-blocklist rules.txt`,
    files: { 'rules.txt': listFor(CASES) + CUT_SCRIPT_RULES },
  });
  browsing = await openBrowser({ proxyPort: privet.port });
  browsing.context.on('weberror', (failure) => pageErrors.push(failure.error().message));
  await browsing.page.goto('http://stage.test/', { waitUntil: 'commit' });
});

test.each(CASES.map((each, index) => ({ ...each, host: hostOf(index), name: each.rules.join(' + ') })))(
  '$name',
  async ({ host, gives, isTop }) => {
    const page = isTop ? await browsing.context.newPage() : undefined;
    await page?.goto(`http://${host}/`, { waitUntil: 'commit' });
    // The first case may have to wait for all frames.
    await expect.poll(() => reports.has(host), { timeout: 50_000 }).toBe(true);
    await page?.close();
    expect(reports.get(host)).toEqual({ value: gives, noise: [] });
  },
);

test.each([
  ['start', 'nag', ['next']],
  ['nag', 'end', ['next']],
  ['mild', 'mild too', ['milder', 'milder too', 'next']],
])('a script that the network cuts between "%s" and "%s" is judged whole', async (first, second, ran) => {
  let answer: ServerResponse | undefined;
  const site = await listen(
    createServer((_request, response) => {
      answer ??= response.setHeader('Content-Type', 'text/html');
      response.write(`<!doctype html><html><script>ran = []</script><body><script id=cut>ran.push('${first}');`);
    }),
  );
  const page = await browsing.context.newPage();
  await page.goto(site.url, { waitUntil: 'commit' });
  await page.waitForSelector('#cut', { state: 'attached' });
  answer?.end(`ran.push('${second}')</script><script>ran.push('next')</script>`);
  await page.waitForLoadState();
  expect(await page.evaluate('ran')).toEqual(ran);
});

test('no error reaches the console', () => {
  expect(pageErrors).toEqual([]);
});

test('every scriptlet has a case', () => {
  const tried = new Set(CASES.flatMap(({ rules }) => rules.map((rule) => JSON.parse(scriptletKey(rule))[0])));
  expect(SCRIPTLETS.map(({ names }) => names[0]).filter((name) => !tried.has(name))).toEqual([]);
});
