import { spawnSync } from 'node:child_process';
import { createHash, X509Certificate } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { startOrigin } from '../support/origins.ts';
import { accessibilityFaults, openApp } from '../support/page-checks.ts';
import { scratchFolder, startEditable, startPrivet } from '../support/privet.ts';

const PAGE = '<!doctype html><h1>A cat</h1><img src="/sponsor/a.png"><p class="promo">Buy</p><p class="story">Read</p>';
const issuer = await makeCertificate('Test authority', { isAuthority: true });
const { key, cert } = await makeCertificate('127.0.0.1', { issuer });
const site = await startOrigin(() => ({ headers: { 'Content-Type': 'text/html' }, body: PAGE }), {
  tls: { key, cert },
});
const privet = await startPrivet({
  shipped: true,
  actions: '{-limit-connect +filter{pets}}\n127.0.0.1\n{+block}\n127.0.0.1/sponsor/\n',
  filters: 'FILTER: pets\ns/cat/tiger/\n',
  config: 'ca-directory .\ntrusted-cas-file trusted.pem\nblocklist hiding.txt',
  files: { 'trusted.pem': issuer.cert, 'hiding.txt': '[Adblock Plus 2.0]\n##.promo\n' },
});
const inspects = async (host: string) =>
  (await privet.ask(`/show-url-info?url=https://${host}/`)).text.includes(
    '<br>+<a href="/action-help#https-inspection"',
  );

/** Installs the certificate as a user would, where NSS's certutil is at hand; else Chromium is told its key. */
function trusting(certificate: string) {
  const home = scratchFolder();
  const database = join(home, '.pki/nssdb');
  mkdirSync(database, { recursive: true });
  const install = ['-A', '-a', '-d', `sql:${database}`, '-n', 'Privet', '-t', 'C,,'];
  if (process.platform === 'linux' && spawnSync('certutil', install, { input: certificate }).status === 0)
    return { env: { HOME: home } };
  const publicKey = new X509Certificate(certificate).publicKey.export({ type: 'spki', format: 'der' });
  return { args: [`--ignore-certificate-errors-spki-list=${createHash('sha256').update(publicKey).digest('base64')}`] };
}

test('the screen creates the certificate, offers it without its key, and notices that it is not trusted', async () => {
  expect((await privet.ask('/ca.crt')).status).toBe(404);
  const { page, expectClean } = await openApp(privet, { via: 'proxy' });
  await page.goto('/https');
  await page.getByText('By hand, or on another device').click();
  await page.getByRole('button', { name: 'Create the certificate' }).click();
  await page.getByRole('link', { name: 'Download the certificate' }).waitFor();
  const { text } = await privet.ask('/ca.crt');
  expect(text).not.toContain('KEY');
  await page.getByText(new X509Certificate(text).fingerprint256).waitFor();
  await expectClean();
  await page.getByRole('button', { name: 'Test this browser' }).click();
  await page.getByText('does not trust the certificate yet').waitFor();
  await page.getByRole('button', { name: 'Inspect all sites' }).click();
  await page.getByRole('dialog').getByText('It will refuse every HTTPS site').waitFor();
  expect(await inspects('a.test')).toBe(false);
});

test('a browser that trusts only that authority gets an HTTPS page blocked, filtered and hidden in', async () => {
  const { page } = await openApp(privet, { via: 'proxy', ...trusting((await privet.ask('/ca.crt')).text) });
  await page.goto('/https');
  await page.getByRole('button', { name: 'Test this browser' }).click();
  await page.getByText('This browser trusts the certificate.').waitFor();
  await page.getByRole('button', { name: 'Inspect all sites' }).click();
  await page.getByText('Every site is inspected').waitFor();
  expect(privet.read('user.action')).toMatch(/^\{ \+https-inspection \}\n\/\n\n\{-limit-connect/);
  expect([await inspects('a.test'), await inspects('vault.bitwarden.com')]).toEqual([true, false]);

  await page.goto(site.url);
  expect(await page.textContent('h1')).toBe('A tiger');
  expect(await page.$eval('img', (image: HTMLImageElement) => image.naturalWidth)).toBe(4);
  expect([await page.isVisible('.promo'), await page.isVisible('.story')]).toEqual([false, true]);
  expect(site.requests.map(({ url }) => url)).not.toContain('/sponsor/a.png');

  await page.goto('https://config.privoxy.org/https');
  await page.getByRole('textbox', { name: 'Host' }).fill('bank.test');
  await page.getByRole('button', { name: 'Exempt' }).click();
  await page.getByText('bank.test is not inspected.').waitFor();
  expect(await inspects('bank.test')).toBe(false);
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.getByRole('button', { name: 'Turn off' }).click();
  await page.getByText('Inspection is off.').waitFor();
  expect(await inspects('a.test')).toBe(false);
});

test('a configuration without the shipped exemptions gets a copy of them, once', async () => {
  const own = await startEditable();
  for (const inspectAll of [true, false, true])
    expect((await own.api('PUT', '/api/https', { inspectAll })).status).toBe(200);
  expect(own.read('user.action').match(/\+https-inspection|-https-inspection|\.bitwarden\.com/g)).toEqual([
    '+https-inspection',
    '-https-inspection',
    '.bitwarden.com',
  ]);
});

test('a later section that turns inspection off again is named', async () => {
  const own = await startEditable({ actions: '{-https-inspection}\n/\n' });
  const { json } = await own.api('PUT', '/api/https', { inspectAll: true });
  expect([json.scope, json.overruledBy]).toEqual(['all', expect.objectContaining({ line: 4, patterns: ['/'] })]);
  expect((await privet.api('GET', '/api/https')).json.overruledBy).toBeUndefined();
});

test.each(['a.test\n{+block}', '*', '.', 'a.test/x', ''])('%j cannot be exempted', async (host) => {
  const before = privet.read('user.action');
  expect((await privet.api('POST', '/api/https/exemptions', { host })).status).toBe(422);
  expect(privet.read('user.action')).toBe(before);
});
