import { beforeAll, describe, expect, test } from 'vitest';
import { type EverySite, isBlocked, listsOf, startEverySite } from '../support/lists.ts';
import { type Privet, startIn, startPrivet } from '../support/privet.ts';

const MAIN = 'http://lists.test/ads/main.txt';
const ONE = 'http://lists.test/ads/one.txt';
const DNS_LIST = ['local=/dnsmasq.test/', '^pi[0-9]+\\.hole\\.', '|exact.test^', '//', '@@|pi7.hole.test^|'].join('\n');

let sites: EverySite;
let privet: Privet;

beforeAll(async () => {
  sites = await startEverySite({
    [MAIN]: { headers: { ETag: '"1"' }, body: '! Title: Ads\n!#include one.txt\n!#include http://other.test/two.txt' },
    [ONE]: { body: '||one.test^\n!#include /deep.txt' },
    'http://lists.test/deep.txt': { body: '! Deep\n||deep.test^' },
    'http://other.test/two.txt': { body: '||two.test^' },
  });
  const files = { dns: DNS_LIST, 'my lists/main': '!#include part', 'my lists/part': 'part.test' };
  privet = await startPrivet({ config: `${sites.forward}blocklist dns\nblocklist my lists/main`, files });
});

const blocks = (...hosts: string[]) => Promise.all(hosts.map((host) => isBlocked(privet, `http://${host}/`)));
const update = async () => (await privet.api('POST', '/api/lists/update', {})).json.lists.at(-1);
const asked = () => sites.requests.map(({ url }) => url);

test('lists for name servers block their hosts, and no others', async () => {
  expect(await blocks('a.dnsmasq.test', 'pi1.hole.test', 'exact.test')).toEqual([true, true, true]);
  expect(await blocks('pi7.hole.test', 'a.exact.test', 'news.test')).toEqual([false, false, false]);
  const { json } = await privet.api('GET', '/api/lists/skipped?source=dns');
  expect(json.groups).toMatchObject([{ count: 1, lines: [{ line: 4, text: '//' }] }]);
});

test('a file that a local list includes is read again when it changes', async () => {
  expect(await blocks('part.test')).toEqual([true]);
  privet.write('my lists/part', 'changed.test');
  await expect.poll(() => blocks('part.test', 'changed.test'), { timeout: 10_000 }).toEqual([false, true]);
});

describe('what a subscription includes', () => {
  test('comes from its own server only, by the forwarding rules', async () => {
    const { json } = await privet.api('POST', '/api/lists', { source: MAIN });
    expect(json.lists.at(-1)).toMatchObject({ rules: { network: 2, skipped: 1 }, blocksTunnels: false });
    expect(await blocks('one.test', 'deep.test', 'two.test')).toEqual([true, true, false]);
    expect(asked()).not.toContain('http://other.test/two.txt');
    expect((await privet.ask('http://one.test/')).text).toContain('Ads (one.txt)');
  });

  test('is updated although the list is the same', async () => {
    sites.pages[ONE] = { body: '||newer.test^' };
    expect((await update()).problem).toBeUndefined();
    expect(sites.requests.findLast(({ url }) => url === MAIN)?.headers['if-none-match']).toBeUndefined();
    expect(await blocks('one.test', 'deep.test', 'newer.test')).toEqual([false, false, true]);
  });

  test.each([
    ['a web page', { body: '<html>Log in</html>' }],
    ['another server', { status: 302, headers: { Location: 'http://other.test/two.txt' } }],
  ])('keeps its last good copy when it leads to %s', async (cause, reply) => {
    sites.pages[ONE] = reply;
    expect((await update()).problem).toMatch(new RegExp(`one.txt.*${cause}`));
    expect(await blocks('newer.test', 'two.test')).toEqual([true, false]);
  });

  test('is in force after a restart, as is a local include that changed meanwhile', async () => {
    await privet.stop();
    privet.write('my lists/part', 'meanwhile.test');
    privet = await startIn(privet.folder);
    expect(await blocks('newer.test', 'meanwhile.test', 'pi1.hole.test')).toEqual([true, true, true]);
  });
});

test('a well-known list of ads blocks tunnels from the start, and no list is trusted until it is marked', async () => {
  const source = 'http://easylist.to/easylist/easylist.txt';
  sites.pages[source] = { body: '||easy.test^$third-party\n||news.test^$replace=/a/b/' };
  const tunnelVerdict = async () =>
    (await privet.api('POST', '/api/trace', { url: 'https://easy.test/' })).json.verdict;
  await privet.api('POST', '/api/lists', { source });
  expect((await listsOf(privet)).at(-1)).toMatchObject({
    blocksTunnels: true,
    isTrusted: false,
    rules: { skipped: 1 },
  });
  expect(await tunnelVerdict()).toBe('blocked');
  await privet.api('PUT', '/api/lists/marks', { source, isTrusted: true, blocksTunnels: false });
  expect(privet.read('config')).toContain(`\nblocklist ${source}\ntrusted-blocklist ${source}\n`);
  expect((await listsOf(privet)).at(-1).rules).toMatchObject({ network: 2, skipped: 0 });
  expect(await tunnelVerdict()).not.toBe('blocked');
  const refused = await privet.api('PUT', '/api/lists/marks', { source: 'user.action', isTrusted: true });
  expect(refused.status).toBe(404);
});
