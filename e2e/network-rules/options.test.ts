import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { openTunnel } from '../support/client.ts';
import { askInside, authorityOf, siteTls } from '../support/inspected.ts';
import { type EverySite, isBlocked, startEverySite } from '../support/lists.ts';
import { startOrigin } from '../support/origins.ts';
import { PROJECT_ROOT, type Privet, startPrivet } from '../support/privet.ts';

const TRUSTED = String.raw`! Title: Trusted
||clean.test^$removeparam=utm_source
||clean.test^$removeparam=/^x_/
@@||clean.test/keep$removeparam
||policy.test^$csp=worker-src 'none'
||policy.test^$permissions=camera=()|midi=()
@@||policy.test/free$csp
||inline.test^$inline-script
||text.test^$replace=/"ads":(\w+)\,/"\$1 für":0\,/g
||out.test/go$urlskip=?to -base64
||gone.test^
||gone.test/go$urlskip=/go\/(.+)/ +https -blocked
||shop.test/item$uritransform=/\/ref=[^?]+//
||served.test^$script,header=server:/^adserv/
@@||served.test/fine.js
||lib.test/a.js$script,redirect=noopjs
||doubleclick.net/gpt.js$redirect-rule=noop.js
||mine.test^$redirect-rule=noop.js
||github.com/made-up/x/releases/download/1/setup.exe^$all
||stats.paypal.com^
||own.example.edu^
||wikipedia.org/beacon/
||codeberg.org/beacon/
||spared.test^
||widgets.test^$third-party
||excused.test^$third-party
@@||excused.test/player.js$script,domain=news.test
||inspected.test^$third-party
/by-address$ipaddress=127.0.0.*
/elsewhere$ipaddress=192.0.2.1
||scam.test^$document,popup
github.com,paypal.com,spared.test##.promo
`;
const PLAIN = `! Title: Plain
||plain.test^$replace=/a/b/
||plain.test^$urlskip=?to
||plain-widgets.test^$third-party
`;
const OWN_IN_DEFAULT = '\n{ -block }\nown.example.edu\n.codeberg.org\n';
const ACTIONS = `{ -block }\nspared.test\nclean.test/spared\n{ +block }\nmine.test
{ +https-inspection }\ninspected.test\nlocalhost\n{ +ignore-certificate-errors -limit-connect }\nlocalhost\n`;

const HTML = { headers: { 'Content-Type': 'text/html' }, body: '<!doctype html><html><head></head><body></body>' };
const PAGE = { Accept: 'text/html' };
const SCRIPT = { 'Sec-Fetch-Dest': 'script', Referer: 'http://news.test/' };

let sites: EverySite;
let privet: Privet;

beforeAll(async () => {
  sites = await startEverySite();
  const shippedRules = readFileSync(join(PROJECT_ROOT, 'e2e/fixtures/first-edition/default.action'), 'latin1');
  privet = await startPrivet({
    shipped: true,
    config: `${sites.forward}forward localhost .\ntrusted-blocklist a.txt\ntunnel-blocklist a.txt\nblocklist b.txt`,
    files: { 'a.txt': TRUSTED, 'b.txt': PLAIN, 'default.action': shippedRules + OWN_IN_DEFAULT },
    actions: ACTIONS,
  });
});

async function trace(url: string, headers: object = {}) {
  const lines = Object.entries(headers).map((header) => header.join(': '));
  return (await privet.api('POST', '/api/trace', { url, headers: lines })).json;
}

async function rowFor(url: string) {
  const find = async () =>
    (await privet.api('GET', '/api/log')).json.rows.find((row: { url: string }) => row.url.includes(url));
  await expect.poll(find).toBeDefined();
  return find();
}

describe('removeparam', () => {
  test('sends a page to its clean address, and the log and the tracer name the rules', async () => {
    const url = 'http://clean.test/a?utm_source=1&q=%7e+|&x_id=2&q';
    const { status, headers } = await privet.ask(url, { headers: PAGE });
    expect([status, headers.location]).toEqual([302, 'http://clean.test/a?q=%7e+|&q']);
    const reason = `${headers.location} (removed the parameter utm_source, by Trusted:2; removed the parameter x_id, by Trusted:3)`;
    expect(await rowFor(url)).toMatchObject({ verdict: 'redirected', reason, rule: { file: 'Trusted', line: 2 } });
    expect(await trace(url, PAGE)).toMatchObject({ sentence: `Redirected to ${reason}`, decidedBy: { line: 2 } });
  });

  test('asks for anything else under its clean address, with its body', async () => {
    const url = 'http://clean.test/form?utm_source=1';
    expect((await privet.ask(url, { method: 'POST', body: 'a=1', headers: PAGE })).status).toBe(200);
    expect([sites.last().url, sites.last().body.toString()]).toEqual(['http://clean.test/form', 'a=1']);
    const reason = 'Removed the parameter utm_source, by Trusted:2';
    expect(await rowFor('clean.test/form')).toMatchObject({ verdict: 'allowed', reason, rule: { line: 2 } });
    expect((await trace(url)).sentence).toContain(reason);
  });

  test.each(['keep', 'spared'])('leaves /%s alone', async (path) => {
    await privet.ask(`http://clean.test/${path}?utm_source=1`, { headers: PAGE });
    expect(sites.last().url).toBe(`http://clean.test/${path}?utm_source=1`);
  });

  test('gives way to a site that insists on the parameter', async () => {
    const url = 'http://clean.test/insists?utm_source=1';
    sites.pages['http://clean.test/insists'] = { status: 302, headers: { Location: url } };
    await privet.ask('http://clean.test/insists', { headers: PAGE });
    expect((await privet.ask(url, { headers: PAGE })).status).toBe(200);
  });
});

test.each([
  [`http://out.test/go?to=${btoa('https://else.test/a b')}`, 'https://else.test/a%20b'],
  [`http://out.test/go?to=${btoa('javascript:alert(1)')}`, undefined],
  ['http://out.test/go?to=%', undefined],
  ['http://gone.test/go/else.test/x', 'https://else.test/x'],
  ['http://shop.test/item/ref=7?a=1', 'http://shop.test/item?a=1'],
  ['http://plain.test/?to=https://else.test/', undefined],
])('%s leads to %s', async (url, location) => {
  const { status, headers } = await privet.ask(url, { headers: PAGE });
  expect([status, headers.location]).toEqual([location ? 302 : 200, location]);
});

describe('policies', () => {
  test("are added to the site's own, in documents only", async () => {
    sites.pages['http://policy.test/'] = { headers: { 'Content-Security-Policy': 'img-src *' } };
    expect((await privet.ask('http://policy.test/', { headers: PAGE })).headers).toMatchObject({
      'content-security-policy': "img-src *, worker-src 'none'",
      'permissions-policy': 'camera=(), midi=()',
    });
    expect(
      (await privet.ask('http://policy.test/', { headers: SCRIPT })).headers['permissions-policy'],
    ).toBeUndefined();
    const { sentence, steps } = await trace('http://policy.test/', PAGE);
    expect(sentence).toContain('add Content-Security-Policy and Permissions-Policy');
    expect(steps.slice(-2)).toMatchObject([5, 6].map((line) => ({ matches: [{ file: 'Trusted', line }] })));
  });

  test.each([
    ['http://inline.test/', 200, "script-src 'unsafe-eval' * blob: data:"],
    ['http://policy.test/free', 200, undefined],
    ['http://policy.test/kept', 304, undefined],
  ])('of %s with status %i are %s', async (url, status, policy) => {
    sites.pages[url] = { status };
    expect((await privet.ask(url, { headers: PAGE })).headers['content-security-policy']).toBe(policy);
  });
});

test('replace changes text from a trusted list only', async () => {
  const body = '{"ads":true,"a":"é","ads":1,"b":2}';
  const headers = { 'Content-Type': 'application/json', 'Content-Encoding': 'gzip' };
  sites.pages['http://text.test/a'] = { headers, body: gzipSync(body) };
  sites.pages['http://text.test/b'] = { headers: { 'Content-Type': 'image/png' }, body };
  sites.pages['http://plain.test/a'] = { headers: { 'Content-Type': 'application/json' }, body };
  expect((await privet.ask('http://text.test/a')).text).toBe('{"true für":0,"a":"é","1 für":0,"b":2}');
  expect((await rowFor('text.test/a')).filters).toEqual([{ name: 'Trusted:9 $replace', hits: 2 }]);
  for (const url of ['http://text.test/b', 'http://plain.test/a']) expect((await privet.ask(url)).text).toBe(body);
});

test.each([
  ['ad.js', 'adserver/2', true],
  ['ad.js', 'nginx', false],
  ['fine.js', 'adserver/2', false],
])('%s from the server %s is blocked: %s', async (name, Server, expected) => {
  sites.pages[`http://served.test/${name}`] = { headers: { Server }, body: 'ad()' };
  expect(await isBlocked(privet, `http://served.test/${name}`, SCRIPT)).toBe(expected);
});

test("ipaddress asks for the site's address in both protocols, and never for a forwarder's", async () => {
  const plain = await startOrigin();
  expect(await isBlocked(privet, `http://localhost:${plain.port}/by-address`)).toBe(true);
  expect(await isBlocked(privet, `http://localhost:${plain.port}/elsewhere`)).toBe(false);
  expect(await isBlocked(privet, 'http://any.test/by-address')).toBe(false);
  expect(await isBlocked(privet, 'http://192.0.2.1/elsewhere')).toBe(true);
  const secure = await startOrigin(undefined, { tls: await siteTls(), protocol: 'HTTP/2' });
  const trust = { ca: await authorityOf(privet) };
  const { status } = await askInside(privet, `https://localhost:${secure.port}/by-address`, trust);
  expect([status, secure.last().version]).toEqual([403, '2.0']);
});

test('the tracer, given no headers, tells of a rule that blocks the URL only as a page', async () => {
  expect(await isBlocked(privet, 'http://scam.test/', PAGE)).toBe(true);
  const { verdict, sentence } = await trace('http://scam.test/');
  expect([verdict, await isBlocked(privet, 'http://scam.test/')]).toEqual(['allowed', false]);
  expect(sentence).toContain('Opened as a page, it is blocked by Trusted:31: ||scam.test^$document,popup');
});

describe('a stand-in', () => {
  test('is named with its list and line in the log and the tracer', async () => {
    const { status, headers } = await privet.ask('http://lib.test/a.js', { headers: SCRIPT });
    expect([status, headers['content-type']]).toEqual([200, 'text/javascript']);
    const reason =
      'Trusted: ||lib.test/a.js$script,redirect=noopjs (answered with the stand-in noop.js, by Trusted:16)';
    expect(await rowFor('lib.test/a.js')).toMatchObject({ verdict: 'blocked', reason, rule: { line: 16 } });
    expect((await trace('http://lib.test/a.js', SCRIPT)).sentence).toBe(`Blocked: ${reason}`);
  });

  test("answers for a shipped block, but not for the user's own, nor for a page", async () => {
    const asked = sites.requests.length;
    expect((await privet.ask('http://doubleclick.net/gpt.js', { headers: SCRIPT })).status).toBe(200);
    expect(await isBlocked(privet, 'http://mine.test/a.js', SCRIPT)).toBe(true);
    expect(await isBlocked(privet, 'http://doubleclick.net/gpt.js', PAGE)).toBe(true);
    expect(sites.requests).toHaveLength(asked);
  });
});

describe('with the default.action of an earlier version', () => {
  test.each([
    ['http://github.com/made-up/x/releases/download/1/setup.exe', true],
    ['http://stats.paypal.com/', true],
    ['http://en.wikipedia.org/beacon/1', true],
    ['http://en.wikipedia.org/adserver/1', false],
    ['http://own.example.edu/', false],
    ['http://codeberg.org/beacon/1', false],
    ['http://spared.test/', false],
  ])('%s is blocked: %s', async (url, expected) => {
    expect(await isBlocked(privet, url)).toBe(expected);
  });

  test.each([
    ['http://github.com/', true],
    ['http://www.paypal.com/', false],
    ['http://spared.test/', false],
  ])('%s gets page rules: %s', async (url, expected) => {
    sites.pages[url] = HTML;
    expect((await privet.ask(url, { headers: PAGE })).text.includes('.promo')).toBe(expected);
  });
});

describe('a third-party rule', () => {
  test.each([
    ['excused.test', 'is excepted somewhere'],
    ['plain-widgets.test', 'is in a list without the switch'],
    ['inspected.test', 'is inspected'],
  ])('leaves the tunnel to %s, which %s', async (host) => {
    expect((await openTunnel(privet.port, `${host}:443`)).status).toBe(200);
    expect((await trace(`https://${host}/`)).verdict).toBe('allowed');
  });

  test('blocks a tunnel that is not inspected, says why, and gives way to "Allow"', async () => {
    expect((await openTunnel(privet.port, 'cdn.widgets.test:443')).status).toBe(403);
    expect(await isBlocked(privet, 'http://cdn.widgets.test/plain')).toBe(false);
    const { url, reason } = await rowFor('cdn.widgets.test:443');
    expect(reason).toMatch(/^Trusted: \|\|widgets\.test\^\$third-party .*not inspected/);
    expect(await trace('https://cdn.widgets.test/')).toMatchObject({
      sentence: `Blocked: ${reason}`,
      opposite: 'allow',
    });
    await privet.api('POST', '/api/quick-rules', { url, choice: 'allow', scope: 'host', duration: 'always' });
    expect((await openTunnel(privet.port, 'cdn.widgets.test:443')).status).toBe(200);
  });
});
