import { beforeAll, describe, expect, test } from 'vitest';
import { type Origin, startOrigin } from '../support/origins.ts';
import { fromNetwork } from '../support/password.ts';
import { type Privet, startPrivet } from '../support/privet.ts';

const CONFIG = `enable-remote-toggle 1
trust-x-forwarded-for 1
trusted-cgi-referer http://intranet.test
client-specific-tag kids No games
client-tag-lifetime 2`;
const ACTIONS = '{+hide-referrer{forge}}\n/\n{+block}\n/ad\nCLIENT-TAG:^kids$\n';
const OWN_PAGE = { Referer: 'http://p.p/client-tags' };

let privet: Privet;
let site: Origin;

beforeAll(async () => {
  site = await startOrigin();
  privet = await startPrivet({ config: CONFIG, actions: ACTIONS });
});

const statusOf = async (url: string, headers = {}) => (await privet.ask(url, { headers })).status;

describe('toggle', () => {
  test('switches the rules off and on', async () => {
    await statusOf('http://p.p/toggle?set=disable', OWN_PAGE);
    expect(await statusOf(`${site.url}/ad`)).toBe(200);
    await statusOf('http://p.p/toggle?set=toggle', OWN_PAGE);
    expect(await statusOf(`${site.url}/ad`)).toBe(403);
  });

  test.each([
    ['', 403],
    ['http://other.test/', 403],
    ['http://p.p.other.test/', 403],
    ['http://intranet.test.other.test/', 403],
    ['http://intranet.test/links', 200],
    ['http://config.privoxy.org/', 200],
  ])('judges the referrer %j as the client sent it, not as hide-referrer forged it', async (Referer, status) => {
    expect(await statusOf('http://p.p/toggle?set=enable', Referer ? { Referer } : {})).toBe(status);
  });
});

describe('client tags', () => {
  const switchTag = (query: string, headers: object) =>
    statusOf(`http://p.p/toggle-client-tag?${query}`, { ...OWN_PAGE, ...headers });

  test('a tag holds for the client that set it, until it is switched off', async () => {
    const child = fromNetwork('192.0.2.1');
    expect(await switchTag('tag=kids&toggle-state=1&expires=0', child)).toBe(302);
    expect([await statusOf(site.url, child), await statusOf(site.url, fromNetwork('192.0.2.2'))]).toEqual([403, 200]);
    expect((await privet.ask('/client-tags', { headers: child })).text).toMatch(/for 192\.0\.2\.1 only.*<td>On<\/td>/s);
    await switchTag('tag=kids&toggle-state=0', child);
    expect(await statusOf(site.url, child)).toBe(200);
  });

  test('a tag for a while ends by itself', async () => {
    const child = fromNetwork('192.0.2.3');
    await switchTag('tag=kids&toggle-state=1&expires=1', child);
    expect(await statusOf(site.url, child)).toBe(403);
    await expect.poll(() => statusOf(site.url, child)).toBe(200);
  });

  test("another site's page cannot set one", async () => {
    expect(await switchTag('tag=kids&toggle-state=1', { Referer: 'http://other.test/' })).toBe(403);
    expect(await statusOf(site.url)).toBe(200);
  });

  test('X-Forwarded-For counts only where it is trusted', async () => {
    const wary = await startPrivet();
    expect((await wary.ask('/client-tags', { headers: fromNetwork() })).text).toContain('for 127.0.0.1 only');
  });
});
