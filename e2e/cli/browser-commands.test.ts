// `privet trust` and `privet browse`, with the real certutil and Chromium.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CHROMIUM_ARGUMENTS } from '../../apps/bench/chromium.ts';
import { findOnPath } from '../../apps/cli/browsers/programs.ts';
import { findChromium } from '../../scripts/chromium.mjs';
import { openBrowser } from '../support/browser.ts';
import { makeCertificate } from '../support/certificates.ts';
import { siteTls, startInspecting } from '../support/inspected.ts';
import { closedPort, startOrigin } from '../support/origins.ts';
import { runPrivet, scratchFolder, startIn, writeSetup } from '../support/privet.ts';

const hasCertutil = process.platform === 'linux' && findOnPath('certutil') !== undefined;
const certutil = (folder: string, ...args: string[]) =>
  String(execFileSync('certutil', ['-d', `sql:${folder}`, ...args]));
const site = await startOrigin(() => ({ headers: { 'Content-Type': 'text/html' }, body: '<p>a cat</p>' }), {
  tls: await siteTls(),
});
const PETS = { actions: '{+filter{pets}}\n/\n', filters: 'FILTER: pets\ns/cat/tiger/' };
const NO_DATA_HOME = { XDG_DATA_HOME: '' };

function makeFolder(...parts: string[]) {
  mkdirSync(join(...parts), { recursive: true });
  return join(...parts);
}

describe.runIf(hasCertutil)('privet trust', () => {
  test('lets Chromium open an inspected page, until it is undone', async () => {
    const privet = await startInspecting(PETS);
    const trust = (...args: string[]) =>
      runPrivet(['trust', '--config', join(privet.folder, 'config'), ...args], privet.folder, NO_DATA_HOME);
    const visit = async () => {
      const { page } = await openBrowser({ proxyPort: privet.port, env: { HOME: privet.folder, ...NO_DATA_HOME } });
      await page.goto(site.url);
      return page.textContent('p');
    };
    const added = await trust();
    expect(added.stdout.match(/^Added to.*/gm)).toEqual([
      expect.stringContaining('/.pki/nssdb'),
      expect.stringContaining('/.local/share/pki/nssdb'),
    ]);
    expect(await visit()).toBe('a tiger');
    expect((await trust()).stdout.match(/^Already in/gm)).toHaveLength(2);
    expect((await trust('--remove')).stdout.match(/^Removed from/gm)).toHaveLength(2);
    await expect(visit()).rejects.toThrow('ERR_CERT_AUTHORITY_INVALID');
  });

  test("reaches each Firefox profile, names one with a password, and leaves others' certificates", async () => {
    const home = scratchFolder();
    const [unused, locked, current] = [
      makeFolder(home, 'elsewhere/unused profile'),
      makeFolder(home, '.mozilla/firefox/a.locked'),
      makeFolder(home, '.local/share/pki/nssdb'),
    ];
    writeFileSync(join(home, '.mozilla/firefox/profiles.ini'), `[Profile0]\r\nIsRelative=0\r\nPath=${unused}\r\n`);
    writeFileSync(join(home, 'password'), 'secret\n');
    writeFileSync(join(home, 'other.crt'), (await makeCertificate('other.test')).cert);
    certutil(locked, '-N', '-f', join(home, 'password'));
    certutil(current, '-N', '--empty-password');
    certutil(current, '-A', '-n', 'Work', '-t', 'C,,', '-i', join(home, 'other.crt'));

    const { status, output } = await runPrivet(['trust'], home, NO_DATA_HOME);
    expect([status, output]).toEqual([
      1,
      expect.stringMatching(/not changed: Firefox: \S+a\.locked: it has a password/),
    ]);
    for (const folder of [unused, current]) expect(certutil(folder, '-L')).toMatch(/^Privet authority \w+ +C,,/m);
    expect(existsSync(join(home, '.pki'))).toBe(false);

    await runPrivet(['trust', '--remove'], home, NO_DATA_HOME);
    expect([unused, locked, current].map((folder) => certutil(folder, '-L').match(/^(Privet|Work)/gm))).toEqual([
      null,
      null,
      ['Work'],
    ]);
  });

  test('names the package where certutil is missing, and changes nothing', async () => {
    const home = scratchFolder();
    const { status, output } = await runPrivet(['trust'], home, { PATH: home });
    expect([status, output, readdirSync(home)]).toEqual([1, expect.stringContaining('libnss3-tools'), []]);
  });
});

describe('privet browse', () => {
  async function setUp() {
    const port = await closedPort();
    return writeSetup({
      ...PETS,
      // The browser's own requests go nowhere.
      actions: `${PETS.actions}{+block}\n/\n{-block +https-inspection}\n${site.authority}\n{-block}\n127.0.0.1\n`,
      config: `listen-address 127.0.0.1:${port}\nca-directory .\ntrusted-cas-file trusted.pem`,
      files: { 'trusted.pem': (await siteTls()).cert },
    });
  }

  async function browse(home: string, url: string) {
    const browser = ['--browser', (await findChromium()) ?? 'chromium'];
    const switches = ['--headless', '--dump-dom', '--proxy-bypass-list=<-loopback>', ...CHROMIUM_ARGUMENTS];
    return runPrivet(
      ['browse', '--config', join(home, 'config'), ...browser, url, '--', ...switches],
      home,
      NO_DATA_HOME,
    );
  }

  test('starts Privet for as long as the browser is open, which trusts its authority', async () => {
    const { status, stdout } = await browse(await setUp(), site.url);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/is listening on.*<p>a tiger<\/p>/s)]);
  });

  test('uses a Privet that is running, and still checks certificates', async () => {
    const home = await setUp();
    const privet = await startIn(home);
    const stranger = await startOrigin(undefined, { tls: await makeCertificate('127.0.0.1') });
    const { stdout } = await browse(home, stranger.url);
    expect(stdout).toContain(`through 127.0.0.1:${privet.port}`);
    expect([stdout.includes('is listening'), stranger.connections() > 0, stranger.requests]).toEqual([false, true, []]);
  });

  test.runIf(hasCertutil)('gives Firefox a profile with the proxy and the authority', async () => {
    const home = await setUp();
    const program = join(home, 'firefox');
    writeFileSync(program, '#!/bin/sh\necho "$@"\n');
    chmodSync(program, 0o755);
    const { stdout } = await runPrivet(['browse', '--config', join(home, 'config'), '--browser', program], home);
    const profile = join(home, 'xdg-state/privet/browsers/firefox');
    expect(stdout).toContain(`--profile ${profile} http://config.privoxy.org/`);
    expect(readFileSync(join(profile, 'user.js'), 'utf8')).toContain('user_pref("network.proxy.ssl", "127.0.0.1");');
    expect(certutil(profile, '-L')).toMatch(/^Privet authority \w+ +C,,/m);
  });

  test('says so where there is no such browser', async () => {
    const { status, output } = await runPrivet(['browse', '--browser', 'mosaic']);
    expect([status, output]).toEqual([1, expect.stringContaining('found no browser "mosaic"')]);
  });
});
