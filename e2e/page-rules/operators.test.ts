import { readFileSync } from 'node:fs';
import type { Page, Route } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { bundle } from '../modern-web/support/bundle.ts';
import { openBrowser } from '../support/browser.ts';
import { type EverySite, startEverySite } from '../support/lists.ts';
import { type Privet, startPrivet } from '../support/privet.ts';
import { CASES, rulesOf, STYLES, scriptOf, sectionsOf } from './cases.ts';

const LIST = `[Adblock Plus 2.0]
${rulesOf(CASES, 'cases.test')}
others.test##main b:others()
others.test##p:matches-media((max-width: 500px))
closed.test##div:shadow(b:has-text(Ad))
react.test##p:has-text(Promoted)
react.test##p:has-text(Popup):remove()
frames.test##.sponsor
markup.test##^script:has-text(advert)
markup.test##+js(aopr, adServer)
`;
const STRICT =
  "default-src 'none'; script-src 'nonce-abcd' 'strict-dynamic'; style-src 'nonce-abcd'; require-trusted-types-for 'script'; trusted-types 'none'";
const PATIENCE = { timeout: 20_000 };

let sites: EverySite;
let privet: Privet;
let page: Page;
const errors: string[] = [];

beforeAll(async () => {
  sites = await startEverySite();
  privet = await startPrivet({ config: `${sites.forward}blocklist a.txt`, files: { 'a.txt': LIST } });
  ({ page } = await openBrowser({ proxyPort: privet.port }));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
});

function serve(url: string, body: string, headers = {}) {
  sites.pages[url] = {
    headers: { 'Content-Type': 'text/html; charset=utf-8', ...headers },
    body: `<!doctype html>${body}`,
  };
  return url;
}

function textsOf(selector: string) {
  // biome-ignore lint/performance/useDomNodeTextContent: the text that is left to see is what counts
  const read = (all: HTMLElement[]) => all.map(({ innerText }) => innerText.replace(/\s+/g, ' ').trim());
  return page.$$eval(selector, read);
}

describe.each([
  ['no policy', {}],
  ['a strict policy with Trusted Types', { 'Content-Security-Policy': STRICT }],
])('under %s', (_name, headers) => {
  const byRule = (texts: readonly unknown[]) => CASES.map(([rule], at) => [rule, texts[at]]);
  const seen = async () => byRule(await textsOf('section'));

  test('each operator and action has its effect, and follows the page as it changes', async () => {
    const head = `<style nonce=abcd>${STYLES}</style><script nonce=abcd>${scriptOf(CASES)}</script>`;
    await page.goto(serve('http://cases.test/cases', head + sectionsOf(CASES), headers));
    await expect.poll(seen, PATIENCE).toEqual(byRule(CASES.map(([, , before]) => before)));
    await page.evaluate('change()');
    await expect.poll(seen, PATIENCE).toEqual(byRule(CASES.map(([, , before, , after]) => after ?? before)));
    expect(errors).toEqual([]);
  });
});

test(':others() leaves only its subject, and :matches-media() follows the window', async () => {
  await page.goto(serve('http://others.test/', '<nav>a</nav><main><i>b</i><p><b>c<u>d</u></b></p></main><nav>e</nav>'));
  await expect.poll(() => textsOf('body'), PATIENCE).toEqual(['cd']);
  await page.setViewportSize({ width: 400, height: 400 });
  await expect.poll(() => textsOf('body'), PATIENCE).toEqual(['']);
});

test(':shadow() follows a closed shadow tree', async () => {
  const script = "const root = host.attachShadow({ mode: 'closed' }); root.innerHTML = '<b>Ad</b><b>Story</b>'";
  await page.goto(serve('http://closed.test/', `<div id=host></div><script>${script}</script>`));
  const visible = () => page.evaluate('[...root.children].map((child) => child.checkVisibility())');
  await expect.poll(visible, PATIENCE).toEqual([false, true]);
  await page.evaluate("root.lastChild.append(' Ad')");
  await expect.poll(visible, PATIENCE).toEqual([false, false]);
});

test('blank, written and nested srcdoc frames get the hiding of their parent', async () => {
  const content = '<p class=sponsor>Ad</p><p>Story</p>';
  const script = `filled.contentDocument.body.innerHTML = '${content}';
    written.contentDocument.write('${content}'); written.contentDocument.close()`;
  const frames = `<iframe id=filled></iframe><iframe id=written></iframe>
    <iframe srcdoc="${content}<iframe srcdoc='${content}'></iframe>"></iframe>`;
  await page.goto(serve('http://frames.test/', `${frames}<script>${script}</script>`));
  const inner = page.frames().filter((frame) => frame !== page.mainFrame());
  const seen = () => Promise.all(inner.map((frame) => frame.innerText('body')));
  await expect.poll(seen, PATIENCE).toEqual(['Story', 'Story', 'Story', 'Story']);
});

test('a page is hidden in but unchanged until React has hydrated it, and survives a removal', async () => {
  const code = readFileSync(await bundle('../../page-rules/react-app.ts', 'browser'));
  const request = new Promise<Route>((resolve) => page.route('http://react.test/app.js', resolve));
  const markup = '<main><p>Promoted</p><p>Popup</p><p>Story</p><button type="button"></button></main>';
  const url = serve('http://react.test/', `<div id=root>${markup}</div><script defer src=app.js></script>`);
  await page.goto(url, { waitUntil: 'commit' });
  await expect.poll(() => textsOf('main'), PATIENCE).toEqual(['Story']);
  await (await request).fulfill({ body: code });
  const state = async () => [await page.title(), await page.textContent('main'), ...(await textsOf('main'))];
  await expect.poll(state, PATIENCE).toEqual(['round 0', 'PromotedStory', 'Story']);
  expect(await page.getAttribute('#root', 'data-found')).toBe(markup);
  await page.dispatchEvent('button', 'click');
  await expect.poll(state, PATIENCE).toEqual(['round 1', 'NewStory', 'New Story']);
  await page.dispatchEvent('button', 'click');
  await expect.poll(state, PATIENCE).toEqual(['round 2', 'StoryPromoted', 'Story']);
  expect(errors).toEqual([]);
});

test('a script that an HTML filter takes out never runs, and the next one finds the scriptlet at work', async () => {
  await page.goto(
    serve(
      'http://markup.test/',
      '<script>advert = 1</script><script>try { window.adServer } catch { wasStopped = true }</script>',
    ),
  );
  expect(await page.evaluate('[typeof advert, wasStopped]')).toEqual(['undefined', true]);
});

test('a page gets the code of its own operators only', async () => {
  const { text } = await privet.ask(serve('http://closed.test/code', '<p>'));
  const operators = new Set(text.match(/(?<=procedural\/(operators|actions)\/)[\w-]+/g));
  expect([...operators].sort()).toEqual(['has-text', 'inside', 'shadow', 'style']);
});
