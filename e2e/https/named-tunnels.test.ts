// Tunnels to an address whose TLS hello names the site. "localhost" has 127.0.0.1, and not 127.0.0.2.

import { once } from 'node:events';
import { Duplex } from 'node:stream';
import { connect } from 'node:tls';
import { describe, expect, test } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { openTunnel } from '../support/client.ts';
import { startSocksServer } from '../support/forwarders.ts';
import { authorityOf, openInside, PAIRINGS } from '../support/inspected.ts';
import { type Protocol, startOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const issuer = await makeCertificate('Test authority', { isAuthority: true });
const socks = await startSocksServer();

async function startProxy(actions: string, config = '') {
  const privet = await startPrivet({
    actions: `{+https-inspection}\n/\n${actions}`,
    config: `ca-directory .\ntrusted-cas-file trusted.pem\nconnection-sharing 1\ndebug 1024\n${config}`,
    files: { 'trusted.pem': issuer.cert },
  });
  const ca = await authorityOf(privet);
  const open = ({ authority }: { authority: string }, servername: string, protocol?: Protocol) =>
    openInside(privet, authority, { ca: [ca, issuer.cert], servername }, protocol);
  const ask = async (site: { authority: string }, name: string, path = '/', protocol?: Protocol) =>
    (await open(site, name, protocol)).ask(path, { headers: { Host: name } });
  return { privet, ca, open, ask };
}

async function startSite(name: string, host = '127.0.0.1', protocol?: Protocol) {
  const { key, cert } = await makeCertificate(name, { issuer });
  const site = await startOrigin(undefined, { tls: { key, cert }, host, protocol });
  const names: unknown[] = [];
  site.server.on('secureConnection', ({ servername }) => names.push(servername));
  return Object.assign(site, { names });
}

const proxy = await startProxy(
  `{+add-header{Seen: yes}}\nsite.test
{+block{By name}}\nblocked.test\nsite.test/ad
{+block{By address}}\n127.0.0.3\n127.0.0.1/secret
{+limit-connect{443}}\nclosed.test
{+ignore-certificate-errors}\nlocalhost`,
  `forward-socks5 socks.test ${socks.authority} .\nforward-socks5 127.0.0.4 ${socks.authority} .`,
);

describe.each(PAIRINGS)('from %s to %s', (client, protocol) => {
  test('the name serves for the certificate, the check of the site and the rules', async () => {
    const site = await startSite('site.test', '127.0.0.1', protocol);
    const inside = await proxy.open(site, 'site.test', client);
    const ask = (path: string, Host = 'site.test') => inside.ask(path, { headers: { Host } });
    expect(inside.socket.getPeerX509Certificate()?.subjectAltName).toBe('DNS:site.test');
    for (const Host of ['site.test', `site.test:${site.port}`, 'site.test:8443']) {
      expect((await ask('/', Host)).status).toBe(200);
    }
    expect(site.last()).toMatchObject({ headers: { seen: 'yes' }, version: protocol === 'HTTP/2' ? '2.0' : '1.1' });
    expect(site.names).toEqual(['site.test']);
    expect((await ask('/ad')).text).toContain('By name');
    expect((await ask('/secret')).text).toContain('By address');
    expect((await ask('/', 'blocked.test')).status).toBe(421);
  });

  test('a site that cannot prove the name gets no request, even with a connection to it open', async () => {
    const site = await startSite('other.test', '127.0.0.1', protocol);
    expect((await proxy.ask(site, 'other.test', '/', client)).status).toBe(200);
    expect((await proxy.ask(site, 'site.test', '/', client)).status).toBe(502);
    expect(site.requests).toHaveLength(1);
  });
});

test('a blocked name or a blocked address is enough', async () => {
  const [named, addressed] = [await startSite('blocked.test'), await startSite('site.test', '127.0.0.3')];
  expect((await proxy.ask(named, 'blocked.test')).text).toContain('By name');
  expect((await proxy.ask(addressed, 'site.test')).text).toContain('By address');
  expect(named.connections() + addressed.connections()).toBe(0);
});

test('an exception from a block of everything holds only for a site that proves its name', async () => {
  const allowing = '{+block}\n127.0.0.3\n{+block}\n/\n{-block}\nlocalhost\n';
  const [strict, lax] = [await startProxy(allowing), await startProxy(`${allowing}{+ignore-certificate-errors}\n/`)];
  const [real, other] = [await startSite('localhost'), await startSite('other.test', '127.0.0.2')];
  const asked = [strict, lax].flatMap(({ ask }) => [ask(real, 'localhost'), ask(other, 'localhost')]);
  expect((await Promise.all(asked)).map(({ status }) => status)).toEqual([200, 502, 200, 403]);
  expect((await strict.ask(await startSite('localhost', '127.0.0.3'), 'localhost')).status).toBe(403);
});

test("ignore-certificate-errors for a name holds only at that name's address", async () => {
  expect((await proxy.ask(await startSite('other.test'), 'localhost')).status).toBe(200);
  expect((await proxy.ask(await startSite('other.test', '127.0.0.2'), 'localhost')).status).toBe(502);
});

test("an exemption holds only at the name's address, or where a forwarder is given the name", async () => {
  const exempting = await startProxy(
    '{-https-inspection}\nlocalhost\nsocks.test',
    `forward-socks5 socks.test ${socks.authority} .`,
  );
  const issuerSeen = async (site: { authority: string }, name: string) =>
    (await exempting.open(site, name)).socket.getPeerCertificate().issuer.CN;
  expect(await issuerSeen(await startSite('localhost'), 'localhost')).toBe('Test authority');
  expect(await issuerSeen(await startSite('localhost', '127.0.0.2'), 'localhost')).toMatch(/^Privet/);
  const { port } = await startSite('socks.test');
  expect(await issuerSeen({ authority: `127.0.0.2:${port}` }, 'socks.test')).toBe('Test authority');
  expect(socks.requests.at(-1)?.host).toBe('socks.test');
});

test("a name's forwarder is given the name, and no name takes an address off its forwarder", async () => {
  const { port } = await startSite('socks.test');
  expect((await proxy.ask({ authority: `127.0.0.2:${port}` }, 'socks.test')).status).toBe(200);
  expect(socks.requests.at(-1)?.host).toBe('socks.test');
  const local = await startSite('localhost');
  expect((await proxy.ask({ authority: `127.0.0.4:${local.port}` }, 'localhost')).status).toBe(200);
  expect(socks.requests.at(-1)?.host).toBe('127.0.0.4');
});

test("the name's limit-connect holds", async () => {
  await expect(proxy.open(await startSite('closed.test'), 'closed.test')).rejects.toThrow();
  await expect.poll(proxy.privet.output).toMatch(/closed.test:\d+: blocked/);
});

test.each(['config.privoxy.org', '0x7f.1', 'a/b.test', '*.site.test'])('the name %s is passed over', async (name) => {
  const trust = { ca: proxy.ca, servername: name, checkServerIdentity: () => undefined };
  const { socket } = await openInside(proxy.privet, (await startSite('127.0.0.1')).authority, trust);
  expect(socket.getPeerX509Certificate()?.subjectAltName).toBe('IP Address:127.0.0.1');
});

test('a client that refuses the certificate is logged under the name', async () => {
  const { socket } = await openTunnel(proxy.privet.port, (await startSite('pinned.test')).authority);
  await once(connect({ socket, servername: 'pinned.test', ca: issuer.cert }), 'error');
  await expect.poll(proxy.privet.output).toMatch(/pinned.test:\d+: failed \(The client did not accept/);
});

test('the hello may come in pieces', async () => {
  const { socket } = await openTunnel(proxy.privet.port, (await startSite('site.test')).authority);
  socket.setNoDelay();
  const dripping = new Duplex({
    read: () => undefined,
    async write(chunk: Buffer, _encoding, done) {
      for (const byte of chunk) await new Promise((sent) => socket.write(Buffer.of(byte), () => setImmediate(sent)));
      done();
    },
  });
  socket.on('data', (chunk) => dripping.push(chunk)).resume();
  const secured = connect({ socket: dripping, servername: 'site.test', ca: proxy.ca });
  await once(secured, 'secureConnect');
  expect(secured.authorized).toBe(true);
});
