import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import type { Server } from 'node:https';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { type Identity, makeCertificate } from '../support/certificates.ts';
import { startSocksServer } from '../support/forwarders.ts';
import { askInside, authorityOf, PAIRINGS } from '../support/inspected.ts';
import { listsOf, startEverySite } from '../support/lists.ts';
import { type Canned, type Protocol, startOrigin } from '../support/origins.ts';
import { scratchFolder, startPrivet } from '../support/privet.ts';

type Options = Parameters<typeof makeCertificate>[1];

const authorityUnder = (issuer: Identity | undefined, name: string, options: Options = {}) =>
  makeCertificate(name, { issuer, isAuthority: true, ...options });
const derOf = ({ cert }: Identity) => new X509Certificate(cert).raw;

const root = await authorityUnder(undefined, 'Root');
const middle = await authorityUnder(root, 'Middle');
const socks = await startSocksServer();
const actions = '{+https-inspection}\n/\n';
const privet = await startPrivet({
  actions,
  config: `ca-directory .\ntrusted-cas-file trusted.pem\nforward-socks5 / ${socks.authority} .
forward 127.0.0.1 .\nforward direct.test .`,
  files: { 'trusted.pem': root.cert },
});
const ca = await authorityOf(privet);

async function startSite(name: string, options: Options, protocol?: Protocol, above = '') {
  const { key, cert } = await makeCertificate(name, options);
  return startOrigin(undefined, { tls: { key, cert: `${cert}\n${above}` }, protocol });
}

const publish = (body: Canned['body']) => startOrigin(() => ({ body }));
const statusOf = async (url: string, client?: Protocol) => (await askInside(privet, url, { ca }, client)).status;

function bundleOf(...identities: Identity[]) {
  const path = join(scratchFolder(), 'bundle.pem');
  writeFileSync(path, identities.map(({ cert }) => cert).join('\n'));
  return execFileSync('openssl', ['crl2pkcs7', '-nocrl', '-certfile', path, '-outform', 'DER']);
}

test.each([
  ['first', (own: string, above: string) => `${own}\n${above}`],
  ['last', (own: string, above: string) => `${above}\n${own}`],
])('the whole chain of ca-cert-file is sent, where the issuing authority stands %s', async (_place, arrange) => {
  const issuing = await authorityUnder(middle, 'Issuing');
  const files = { 'cacert.crt': arrange(issuing.cert, middle.cert), 'cakey.pem': issuing.key };
  const proxy = await startPrivet({ actions: `${actions}{+block}\n/\n`, config: 'ca-directory .', files });
  for (const client of ['HTTP/1.1', 'HTTP/2'] as const) {
    expect((await askInside(proxy, 'https://blocked.test/', { ca: root.cert }, client)).status).toBe(403);
  }
});

describe('the name in a certificate', () => {
  test.each([
    ['www.site.test', ['other.test', 'WWW.Site.test'], 200],
    ['www.site.test', ['*.site.test'], 200],
    ['www.site.co.uk', ['*.site.co.uk'], 200],
    ['site.github.io', ['*.github.io'], 200],
    ['www.site.test', [], 502],
    ['www.site.test', ['127.0.0.1'], 502],
    ['www.site.test', ['w*.site.test', '*w.site.test', 'w*w.site.test', 'www*.site.test'], 502],
    ['www.site.test', ['www.*.test', '*.*.test', '*', '.site.test'], 502],
    ['www.site.test', ['other.test, DNS:www.site.test', 'www.site.test\0.other.test'], 502],
    ['a.www.site.test', ['*.site.test'], 502],
    ['site.test', ['*.site.test'], 502],
    ['site.test', ['*.test'], 502],
    ['site.co.uk', ['*.co.uk'], 502],
    ['site.any.ck', ['*.any.ck'], 502],
    ['127.0.0.1', [], 502],
    ['127.0.0.1', ['*.0.0.1'], 502],
  ])('for %s, %j gives %i', async (host, altNames, status) => {
    const site = await startSite(host, { issuer: root, altNames });
    const answer = await askInside(privet, `https://${host}:${site.port}/`, { ca });
    expect(answer).toMatchObject({ status, text: expect.stringMatching(status === 200 ? 'ok' : 'for another name') });
    expect(site.requests).toHaveLength(status === 200 ? 1 : 0);
  });
});

describe.each(PAIRINGS)('from %s to %s', (client, protocol) => {
  test('a common name is not enough', async () => {
    const site = await startSite('site.test', { issuer: root, altNames: [] }, protocol);
    expect(await statusOf(`https://site.test:${site.port}/`, client)).toBe(502);
  });

  test('a missing issuer is fetched once, and only the first connection is made twice', async () => {
    const store = await publish(derOf(middle));
    const start = () => startSite('127.0.0.1', { issuer: middle, issuerUrls: [`${store.url}/ca.der`] }, protocol);
    const [site, other] = [await start(), await start()];
    expect(await Promise.all([site, other].map(({ url }) => statusOf(url, client)))).toEqual([200, 200]);
    expect(await statusOf(site.url, client)).toBe(200);
    expect([store.requests.length, site.connections()]).toEqual([1, 3]);
    expect(site.last().version).toBe(protocol === 'HTTP/2' ? '2.0' : '1.1');
  });
});

describe('a missing issuer', () => {
  const siteUnder = (issuer: Identity, ...issuerUrls: string[]) => startSite('127.0.0.1', { issuer, issuerUrls });

  test.each([
    ['PEM', () => middle.cert],
    ['PKCS #7', () => bundleOf(root, middle)],
  ])('may be published as %s', async (_form, body) => {
    expect(await statusOf((await siteUnder(middle, (await publish(body())).url)).url)).toBe(200);
  });

  test('is found after a useless URL and a redirect', async () => {
    const store = await publish(derOf(middle));
    const moved = await startOrigin(() => ({ status: 302, headers: { Location: store.url } }));
    const site = await siteUnder(middle, 'ldap://127.0.0.1/ca', (await publish('nonsense')).url, moved.url);
    expect(await statusOf(site.url)).toBe(200);
  });

  test('may lie above one that was sent, or one that was fetched', async () => {
    const lower = await authorityUnder(middle, 'Lower', { issuerUrls: [(await publish(derOf(middle))).url] });
    expect(await statusOf((await startSite('127.0.0.1', { issuer: lower }, 'HTTP/1.1', lower.cert)).url)).toBe(200);
    expect(await statusOf((await siteUnder(lower, (await publish(derOf(lower))).url)).url)).toBe(200);
  });

  test("is fetched under Node's own authorities too", async () => {
    const extra = join(scratchFolder(), 'extra.pem');
    writeFileSync(extra, root.cert);
    const proxy = await startPrivet({ actions, env: { NODE_EXTRA_CA_CERTS: extra } });
    const site = await siteUnder(middle, (await publish(derOf(middle))).url);
    expect((await askInside(proxy, site.url, { ca: await authorityOf(proxy) })).status).toBe(200);
  });

  test('does not stand in the way once the site has a whole chain from elsewhere', async () => {
    const site = await siteUnder(middle, (await publish(derOf(middle))).url);
    expect(await statusOf(site.url)).toBe(200);
    const other = await authorityUnder(root, 'Other');
    const { key, cert } = await makeCertificate('127.0.0.1', { issuer: other });
    // It was started with TLS.
    (site.server as Server).setSecureContext({ key, cert: `${cert}\n${other.cert}` });
    expect(await statusOf(site.url)).toBe(200);
  });

  test.each([
    ['is a root of its own', () => authorityUnder(undefined, 'Stranger')],
    [
      'was signed by a namesake of the root',
      async () => authorityUnder(await authorityUnder(undefined, 'Root'), 'Middle'),
    ],
    ['is no authority', () => makeCertificate('leaf.test', { issuer: root })],
    ['has expired', () => authorityUnder(root, 'Old', { expired: true })],
  ])('is refused where it %s', async (_fault, make) => {
    const issuer = await make();
    const store = await publish(derOf(issuer));
    const site = await siteUnder(issuer, store.url);
    expect(await statusOf(site.url)).toBe(502);
    expect([store.requests.length, site.requests.length]).toEqual([1, 0]);
  });

  test('is refused where it comes with a root of its own', async () => {
    const stranger = await authorityUnder(undefined, 'Stranger');
    const issuer = await authorityUnder(stranger, 'Below');
    expect(await statusOf((await siteUnder(issuer, (await publish(bundleOf(issuer, stranger))).url)).url)).toBe(502);
  });

  test('is asked for at few URLs, and not again at once', async () => {
    const store = await startOrigin(() => ({ status: 404 }));
    const site = await siteUnder(middle, ...Array.from({ length: 20 }, (_, index) => `${store.url}/${index}`));
    expect([await statusOf(site.url), await statusOf(site.url)]).toEqual([502, 502]);
    expect(store.requests).toHaveLength(4);
  });

  test.each<[string, Canned | undefined]>([
    ['is too large', { body: middle.cert + '\n'.repeat(100_000) }],
    ['redirects for ever', { status: 302, headers: { Location: '/' } }],
    ['never comes', undefined],
  ])('is given up where the answer %s', { timeout: 30_000 }, async (_fault, answer) => {
    const store = await startOrigin(() => answer);
    expect(await statusOf((await siteUnder(middle, store.url)).url)).toBe(502);
    await expect.poll(() => store.sockets.size).toBe(0);
  });

  test('follows the forwarding rules', async () => {
    const { port } = await publish(derOf(middle));
    expect(await statusOf((await siteUnder(middle, `http://issuer.test:${port}/`)).url)).toBe(200);
    expect(socks.requests.at(-1)).toMatchObject({ host: 'issuer.test', port });
  });

  test('is not fetched directly for a site behind a forwarder', async () => {
    const { port } = await publish(derOf(middle));
    const site = await startSite('site.test', { issuer: middle, issuerUrls: [`http://direct.test:${port}/`] });
    expect(await statusOf(`https://site.test:${site.port}/`)).toBe(200);
    expect(socks.requests.at(-2)).toMatchObject({ host: 'direct.test', port });
  });

  test.each(['127.0.0.1', 'localhost', '2130706433', '[::ffff:127.0.0.1]'])(
    'is not fetched from %s for a public site, nor by a redirect',
    async (host) => {
      const store = await publish(derOf(middle));
      const Location = `http://${host}:${store.port}/`;
      const moved = await startOrigin(() => ({ status: 302, headers: { Location } }));
      const issuerUrls = [Location, `http://issuer.test:${moved.port}/`];
      const site = await startSite('site.test', { issuer: middle, issuerUrls });
      expect(await statusOf(`https://site.test:${site.port}/`)).toBe(502);
      expect([moved.requests.length, store.connections()]).toEqual([1, 0]);
    },
  );
});

test.each(['127.0.0.1', 'localhost'])('a public list cannot redirect to %s either', async (host) => {
  const local = await publish('||ads.test^\n');
  const moved = { status: 302, headers: { Location: `http://${host}:${local.port}/` } };
  const sites = await startEverySite({ 'http://lists.test/': moved });
  const proxy = await startPrivet({ config: `${sites.forward}forward ${host} .\nblocklist http://lists.test/` });
  await expect.poll(async () => (await listsOf(proxy)).at(-1).problem).toContain('more private');
  expect(local.connections()).toBe(0);
});
