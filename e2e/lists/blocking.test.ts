import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { openTunnel } from '../support/client.ts';
import { type EverySite, isBlocked, listsOf, startEverySite } from '../support/lists.ts';
import { type Privet, runPrivet, startIn, startPrivet, writeSetup } from '../support/privet.ts';

const ADBLOCK = `[Adblock Plus 2.0]
! Title: Test <List>
||ads.test^
||widgets.test^$third-party
||cdn.test/track/
||typed.test^$script
||sockets.test^$websocket
/banner/*/img^
||partner.test^$domain=news.test|~sport.news.test
||urgent.test^$important
@@||urgent.test^
@@||ads.test/fine.js
@@||excused.test^
@@||trusting.test^$document
||wild*.test^
||only-if-blocked.test^$redirect-rule=noop.js
||policy.test^$csp=script-src 'none'
||regretted.test^
||regretted.test^$badfilter
/^http:..regex.test.[0-9]{3}$/
||allowed.test^
||tagged.test^
||p.p^
||config.privoxy.org^
`;
const HOSTS = '127.0.0.1 localhost\n0.0.0.0 exact.test excused.test # two\n192.168.1.5 nas.test\n';
const ACTIONS = `{-block +set-image-blocker{blank} +client-header-tagger{pass}}\n/
{-block}\nallowed.test\nTAG:^pass$
{+block{My own reason}}\nmine.ads.test\n`;
const FILTERS = 'CLIENT-HEADER-TAGGER: pass Tags\ns@^X-Pass:.*@pass@\n';

let sites: EverySite;
let privet: Privet;

beforeAll(async () => {
  sites = await startEverySite({ 'http://tagged.test/a.js': { headers: { 'Content-Type': 'text/x-own' } } });
  privet = await startPrivet({
    config: `${sites.forward}allow-cgi-request-crunching 1\nblocklist a.txt\nblocklist lists/hosts\nblocklist domains.txt`,
    files: { 'a.txt': ADBLOCK, 'lists/hosts': HOSTS, 'domains.txt': 'domain\ntracker.test\nbücher.test\n' },
    actions: ACTIONS,
    filters: FILTERS,
  });
});

const from = (page: string) => ({ Referer: `http://${page}/` });

test.each<[string, Record<string, string>, boolean]>([
  ['http://ads.test/', {}, true],
  ['http://x.ADS.test.:8080/', {}, true],
  ['http://bads.test/', {}, false],
  ['http://ads.test/fine.js', {}, false],
  ['http://cdn.test/track/1', {}, true],
  ['http://cdn.test:80/track/1', {}, true],
  ['http://cdn.test/other', {}, false],
  ['http://any.test/banner/7/img?x', {}, true],
  ['http://widgets.test/w', from('news.test'), true],
  ['http://widgets.test/w', from('www.widgets.test'), false],
  ['http://widgets.test/w', { Origin: 'http://news.test' }, true],
  ['http://widgets.test/w', { 'Sec-Fetch-Site': 'cross-site' }, true],
  ['http://widgets.test/w', { ...from('news.test'), 'Sec-Fetch-Dest': 'document' }, false],
  ['http://widgets.test/w', { ...from('news.test'), 'Sec-Fetch-Dest': 'iframe' }, true],
  ['http://widgets.test/w', {}, false],
  ['http://typed.test/a.js?v=1.2', {}, true],
  ['http://typed.test/a', { 'Sec-Fetch-Dest': 'script' }, true],
  ['http://typed.test/a.js', { 'Sec-Fetch-Dest': 'image' }, false],
  ['http://sockets.test/', { Connection: 'Upgrade', Upgrade: 'websocket' }, true],
  ['http://sockets.test/', {}, false],
  ['http://partner.test/', from('www.news.test'), true],
  ['http://partner.test/', from('sport.news.test'), false],
  ['http://urgent.test/', {}, true],
  ['http://urgent.test/', from('trusting.test'), true],
  ['http://ads.test/', from('trusting.test'), false],
  ['http://only-if-blocked.test/', {}, false],
  ['http://policy.test/', {}, false],
  ['http://regretted.test/', {}, false],
  ['http://regex.test/123', {}, true],
  ['http://exact.test/', {}, true],
  ['http://www.exact.test/', {}, false],
  ['http://excused.test/', {}, false],
  ['http://localhost/', {}, false],
  ['http://nas.test/', {}, false],
  ['http://www.tracker.test/', {}, true],
  ['http://xn--bcher-kva.test/', {}, true],
  ['http://any.test/domain', {}, false],
  ['http://allowed.test/', {}, false],
  ['http://p.p/show-status', {}, false],
  ['http://config.privoxy.org/show-status', {}, false],
])('%s with %j is blocked: %s', async (url, headers, expected) => {
  expect(await isBlocked(privet, url, headers)).toBe(expected);
});

test.each([
  ['ads.test', 403],
  ['exact.test', 403],
  ['www.tracker.test', 403],
  ['urgent.test', 403],
  ['wild7.test', 403],
  ['widgets.test', 200],
  ['cdn.test', 200],
  ['typed.test', 200],
  ['partner.test', 200],
  ['excused.test', 200],
  ['allowed.test', 200],
])('a tunnel to %s gets %i', async (host, status) => {
  expect((await openTunnel(privet.port, `${host}:443`)).status).toBe(status);
});

test.each<[string, Record<string, string>, string]>([
  ['/x', { Accept: 'image/avif,*/*' }, 'image/gif'],
  ['/x.png', {}, 'image/gif'],
  ['/x.js', {}, 'text/javascript'],
  ['/x', { 'Sec-Fetch-Dest': 'style' }, 'text/css'],
  ['/x', { Accept: 'application/json' }, 'application/json'],
  ['/x', { 'Sec-Fetch-Dest': 'empty' }, 'text/plain'],
  ['/x.png', { Accept: 'text/html,*/*' }, 'text/html; charset=utf-8'],
])('%s with %j is answered as %s', async (path, headers, type) => {
  const answer = await privet.ask(`http://ads.test${path}`, { headers });
  expect([answer.status, answer.headers['content-type']]).toEqual([403, type]);
  if (!/image|html/.test(type)) expect(answer.text.trim()).toBe('');
});

test('the block page and the tracer name the list and the rule, as text', async () => {
  for (const url of ['http://cdn.test/track/1', '/show-url-info?url=cdn.test/track/1']) {
    const { text } = await privet.ask(url);
    expect(text).toMatch(/Test &(lt|#60);List&(gt|#62);: \|\|cdn\.test\/track\//);
    expect(text).not.toContain('<List>');
  }
  expect((await privet.ask('http://exact.test/')).text).toContain('hosts: exact.test');
});

test('an expression that would never finish is stopped, and blocks nothing', async () => {
  const own = await startPrivet({ config: `${sites.forward}blocklist a`, files: { a: '/(a+)+$/$domain=slow.test' } });
  expect((await own.ask(`http://slow.test/${'a'.repeat(80)}!`)).status).toBe(200);
  expect(await listsOf(own)).toMatchObject([{ rules: { network: 1 } }]);
});

test("the user's own block keeps its reason", async () => {
  expect((await privet.ask('http://mine.ads.test/')).text).toContain('My own reason');
});

test('a tag lifts the block and leaves the response as it is', async () => {
  const answer = await privet.ask('http://tagged.test/a.js', { headers: { 'X-Pass': '1' } });
  expect([answer.status, answer.headers['content-type']]).toEqual([200, 'text/x-own']);
});

describe('a local list', () => {
  test('is read again when it changes, goes or comes back', async () => {
    const own = await startPrivet({ config: `${sites.forward}blocklist a.txt`, files: { 'a.txt': 'one.test' } });
    own.write('a.txt', 'two.test\n');
    await expect.poll(() => isBlocked(own, 'http://two.test/')).toBe(true);
    expect(await isBlocked(own, 'http://one.test/')).toBe(false);
    rmSync(join(own.folder, 'a.txt'));
    await expect.poll(() => listsOf(own)).toMatchObject([{ problem: expect.stringContaining('no such file') }]);
    own.write('a.txt', 'one.test\n');
    await expect.poll(() => isBlocked(own, 'http://one.test/')).toBe(true);
  });

  test('is in force after a restart, also where it changed meanwhile or the cache is damaged', async () => {
    const folder = writeSetup({ config: `${sites.forward}blocklist a.txt`, files: { 'a.txt': '||one.test/ad' } });
    const blockedAfterStart = async (meanwhile?: (stopped: Privet) => void) => {
      const own = await startIn(folder);
      const blocked = [await isBlocked(own, 'http://one.test/ad'), await isBlocked(own, 'http://two.test/ad')];
      await own.stop();
      meanwhile?.(own);
      return blocked;
    };
    expect(await blockedAfterStart()).toEqual([true, false]);
    expect(await blockedAfterStart((own) => own.write('a.txt', '||two.test/ad'))).toEqual([true, false]);
    const damage = (own: Privet) => own.write('xdg-state/privet/lists/compiled.engine', 'damaged');
    expect(await blockedAfterStart(damage)).toEqual([false, true]);
    expect(await blockedAfterStart()).toEqual([false, true]);
  });

  test('that is missing is reported with its line', async () => {
    const folder = writeSetup({ config: 'blocklist gone.txt' });
    const { output } = await runPrivet(['--config-test', join(folder, 'config')]);
    expect(output).toMatch(/config:4: .*cannot read the blocklist .*gone\.txt: no such file/);
  });
});
