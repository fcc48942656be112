import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { describe, expect, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { openBrowser } from '../support/browser.ts';
import { makeCertificate } from '../support/certificates.ts';
import { openTunnel } from '../support/client.ts';
import { startParentProxy, startSocksServer } from '../support/forwarders.ts';
import { askInside, authorityOf, openInside, PAIRINGS } from '../support/inspected.ts';
import { listen, type Protocol, startEchoServer, startOrigin } from '../support/origins.ts';
import { runPrivet, scratchFolder, startPrivet, writeSetup } from '../support/privet.ts';

const issuer = await makeCertificate('Test authority', { isAuthority: true });
const PAGE = { headers: { 'Content-Type': 'text/html' }, body: 'a cat' };

type CertificateOptions = Parameters<typeof makeCertificate>[1];

async function siteFor(name: string, options: CertificateOptions = { issuer }, protocol?: Protocol) {
  const { key, cert } = await makeCertificate(name, options);
  return startOrigin(() => PAGE, { tls: { key, cert }, protocol });
}

const [socks, parent] = await Promise.all([startSocksServer(), startParentProxy()]);
const setup = {
  actions: `
{+https-inspection +add-header{Seen: yes} +filter{pets}}
/
{-https-inspection}
localhost
{+block{Not this one}}
/ad
blocked.test
{+ignore-certificate-errors}
/reckless
{+limit-connect{443}}
closed.test
{+client-header-tagger{tunnel}}
tagged.test
{+forward-override{forward-socks5 ${socks.authority} .}}
TAG:^tunnel$
`,
  filters: 'FILTER: pets\ns/cat/tiger/\nCLIENT-HEADER-TAGGER: tunnel\ns/^CONNECT .*/tunnel/\n',
  config: `ca-directory .
trusted-cas-file trusted.pem
forward parent.test ${parent.authority}
forward-socks5 socks.test ${socks.authority} .
debug 1024`,
  files: { 'trusted.pem': issuer.cert },
};
const privet = await startPrivet(setup);
const ca = await authorityOf(privet);

describe.each(PAIRINGS)('from %s to %s', (client, protocol) => {
  const siteOf = (name: string, options?: CertificateOptions) => siteFor(name, options, protocol);

  describe('inspected requests', () => {
    test('run the pipeline, with rules resolved for each request on one kept-alive tunnel', async () => {
      const own = await siteOf('127.0.0.1');
      const inside = await openInside(privet, own.authority, { ca }, client);
      expect((await inside.ask('/a/../b?')).text).toBe('a tiger');
      expect(own.last()).toMatchObject({
        url: '/a/../b?',
        headers: { seen: 'yes' },
        version: protocol === 'HTTP/2' ? '2.0' : '1.1',
      });
      expect(await inside.ask('/ad')).toMatchObject({ status: 403, text: expect.stringContaining('Not this one') });
      expect((await inside.ask('/next')).status).toBe(200);
      expect(own.connections()).toBe(1);
    });

    test('a blocked site shows the block page, under a certificate for its name', async () => {
      expect((await askInside(privet, 'https://blocked.test/', { ca }, client)).text).toContain(
        'https://blocked.test/PRIVOXY-FORCE/',
      );
    });

    test.each([
      ['parent.test', () => parent.requests.at(-1)?.line.replace(/:\d+$/, ''), 'CONNECT parent.test'],
      ['socks.test', () => socks.requests.at(-1)?.host, 'socks.test'],
    ])('follow the route for %s', async (host, lastAsked, expected) => {
      const { port } = await siteOf(host);
      expect((await askInside(privet, `https://${host}:${port}/`, { ca }, client)).text).toBe('a tiger');
      expect(lastAsked()).toBe(expected);
    });

    test('keep the route that a tag on their CONNECT chose', async () => {
      const { port } = await siteOf('tagged.test');
      expect((await askInside(privet, `https://tagged.test:${port}/`, { ca }, client)).text).toBe('a tiger');
      expect(socks.requests.at(-1)?.host).toBe('tagged.test');
    });

    test('reach the admin host names', async () => {
      expect((await askInside(privet, 'https://config.privoxy.org/show-status', { ca }, client)).text).toContain(
        'user.action',
      );
    });

    test('carry WebSockets', async () => {
      const site = await siteOf('127.0.0.1');
      new WebSocketServer({ server: site.server }).on('connection', (socket, request) =>
        socket.send(`seen: ${request.headers.seen}`),
      );
      // Browsers open a connection of its own for one, since Privet offers none over HTTP/2.
      const inside = await openInside(privet, site.authority, { ca });
      const socket = new WebSocket(`wss://${site.authority}/`, { createConnection: () => inside.socket });
      expect(String((await once(socket, 'message'))[0])).toBe('seen: yes');
      socket.terminate();
    });

    test.each(['p.p', 'blocked.test', '127.0.0.1:1'])('cannot name another site, such as %s', async (Host) => {
      const site = await siteOf('127.0.0.1');
      const inside = await openInside(privet, site.authority, { ca }, client);
      expect((await inside.ask('/api/session', { headers: { Host } })).status).toBe(421);
      expect(site.requests).toEqual([]);
      const next = await openInside(privet, site.authority, { ca }, client);
      expect((await next.ask('/', { headers: { Host: '127.0.0.1' } })).status).toBe(200);
    });
  });

  describe("the site's certificate", () => {
    test.each([
      ['has expired', () => siteOf('127.0.0.1', { issuer, expired: true })],
      ['was made for another name', () => siteOf('other.test')],
      ['is self-signed', () => siteOf('127.0.0.1', {})],
      [
        'comes from an unknown authority',
        async () => siteOf('127.0.0.1', { issuer: await makeCertificate('Other', { isAuthority: true }) }),
      ],
    ])('is refused where it %s, and no request is sent', async (cause, start) => {
      const bad = await start();
      expect(await askInside(privet, `${bad.url}/`, { ca }, client)).toMatchObject({
        status: 502,
        text: expect.stringContaining(cause),
      });
      expect(bad.requests).toEqual([]);
    });

    test('ignore-certificate-errors lets one through, and that connection serves no other request', async () => {
      const inside = await openInside(privet, (await siteOf('127.0.0.1', {})).authority, { ca }, client);
      expect([(await inside.ask('/reckless')).status, (await inside.ask('/careful')).status]).toEqual([200, 502]);
    });
  });
});

test('a URL inside a tunnel cannot name another site', async () => {
  const inside = await openInside(privet, (await siteFor('127.0.0.1')).authority, { ca });
  expect((await inside.ask('https://p.p/api/session')).status).toBe(421);
});

describe('tunnels that are not inspected', () => {
  test("an exempt host shows the site's own certificate", async () => {
    const { port } = await siteFor('localhost');
    expect((await askInside(privet, `https://localhost:${port}/ad`, { ca: issuer.cert })).text).toBe('a cat');
  });

  test('what is not TLS passes through, unless its host is blocked', async () => {
    const tunnel = await openTunnel(privet.port, (await startEchoServer()).authority);
    tunnel.send('plain');
    expect(await tunnel.until('plain')).toMatch(/\r\n\r\nplain$/);
    const blocked = await openTunnel(privet.port, 'blocked.test:80');
    blocked.send('plain');
    await blocked.closed;
  });

  test('a site that speaks first is reached, but waiting is no way to get TLS past inspection', async () => {
    const greeter = await listen(createServer((socket) => socket.write('hello')));
    const tunnel = await openTunnel(privet.port, greeter.authority);
    await tunnel.until('hello');
    tunnel.send('\x16\x03\x01');
    await tunnel.closed;
    await expect.poll(privet.output).toContain('too late for it to be inspected');
  });

  test('limit-connect still holds', async () => {
    expect((await openTunnel(privet.port, 'closed.test:444')).status).toBe(403);
  });
});

describe('the authority', () => {
  test('is not made until inspection is wanted', async () => {
    const plain = await startPrivet();
    expect((await openTunnel(plain.port, 'config.privoxy.org:443')).status).toBe(403);
    expect(statSync(join(plain.stateFolder, 'authority.pem'), { throwIfNoEntry: false })).toBeUndefined();
  });

  test("Privet's own is readable by its owner only", () => {
    expect(statSync(join(privet.stateFolder, 'authority.pem')).mode & 0o777).toBe(0o600);
  });

  test.each(['[::1]', '192.0.2.1', 'a_b.test', `${'a'.repeat(60)}.${'b'.repeat(60)}.test`])(
    'signs a certificate that is right for %s',
    async (host) => {
      expect((await openInside(privet, `${host}:443`, { ca })).socket.getPeerX509Certificate()?.subjectAltName).toMatch(
        { '[::1]': /^IP Address:0:0:0:0:0:0:0:1$/, '192.0.2.1': /^IP Address:192.0.2.1$/ }[host] ?? `DNS:${host}`,
      );
    },
  );

  test.each([
    ['RSA', ['rsa:2048'], 'elliptic-curve-keys 0', 'rsa'],
    ['EC', ['ec', '-pkeyopt', 'ec_paramgen_curve:secp384r1'], 'cipher-list ECDHE-ECDSA-AES256-GCM-SHA384', 'ec'],
  ])("can be the user's own %s one, with a password", async (_name, newKey, directive, leafType) => {
    const folder = scratchFolder();
    const files = ['-keyout', 'my.key', '-out', 'my.crt', '-passout', 'pass:open sesame'];
    const subject = ['-utf8', '-subj', '/C=DE/O=Für uns/CN=Mine'];
    execFileSync('openssl', ['req', '-x509', '-newkey', ...newKey, ...subject, ...files], {
      cwd: folder,
      stdio: 'ignore',
    });
    const config = `ca-directory ${folder}\nca-cert-file my.crt\nca-key-file my.key\nca-password open sesame\n${directive}`;
    const proxy = await startPrivet({ actions: setup.actions, config });
    const trust = { ca: readFileSync(join(folder, 'my.crt')), maxVersion: 'TLSv1.2' } as const;
    const { socket } = await openInside(proxy, 'blocked.test:443', trust);
    expect(socket.getPeerX509Certificate()?.publicKey.asymmetricKeyType).toBe(leafType);
    if (leafType === 'ec') expect(socket.getCipher().name).toBe('ECDHE-ECDSA-AES256-GCM-SHA384');
  });

  test.each([
    ['ca-cert-file missing.crt', 'cannot read .*missing.crt: no such file'],
    ['ca-cert-file config', '.*config is not a certificate'],
    ['ca-key-file other.key', '.*other.key is not the key of .*cacert.crt'],
    ['trusted-cas-file config', '.*config is not a list of certificates'],
    ['cipher-list TLS-ECDHE-RSA-WITH-AES-128-GCM-SHA256', 'the list names no cipher'],
  ])('"%s" is an error that names its line', async (line, cause) => {
    const files = {
      'cacert.crt': issuer.cert,
      'cakey.pem': issuer.key,
      'other.key': (await makeCertificate('other')).key,
    };
    const folder = writeSetup({ actions: '{+https-inspection}\n/\n', config: `ca-directory .\n${line}`, files });
    const { status, output } = await runPrivet(['--config-test', join(folder, 'config')]);
    expect([status, output]).toEqual([1, expect.stringMatching(`config:5: error: ${cause}`)]);
  });

  test('a client that refuses it is logged', async () => {
    const tunnel = await openTunnel(privet.port, 'pinned.test:443');
    await once(connect({ socket: tunnel.socket, servername: 'pinned.test', ca: issuer.cert }), 'error');
    await expect
      .poll(privet.output)
      .toContain("pinned.test:443: failed (The client did not accept Privet's certificate");
  });

  test("a browser's refusal is logged, but not a connection that it drops", async () => {
    (await openTunnel(privet.port, 'unused.test:443')).socket.end();
    const spare = await openTunnel(privet.port, 'spare.test:443', 'User-Agent: Mozilla/5.0\r\n');
    await once(connect({ socket: spare.socket, servername: 'spare.test', ca: issuer.cert }), 'error');
    const { page } = await openBrowser({ proxyPort: privet.port });
    await expect(page.goto('https://distrusted.test/')).rejects.toThrow('ERR_CERT_AUTHORITY_INVALID');
    await expect.poll(privet.output).toContain('distrusted.test:443: failed (The client did not accept');
    const { rows } = (await privet.api('GET', '/api/log')).json;
    expect(JSON.stringify(rows)).not.toMatch(/(unused|spare)\.test/);
  });
});
