// Each function readies a profile that uses the proxy and trusts its authority, and gives the browser's arguments.
import type { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writePrivateFile } from '../../../server/base/atomic-write.ts';
import { type Endpoint, formatEndpoint } from '../../../shared/syntax/route.ts';
import { NssStore, requireCertutil } from './nss-store.ts';

interface Profile {
  readonly folder: string;
  readonly proxy: Endpoint;
  readonly authority: X509Certificate;
}

/** Chromium starts afresh from a file that it cannot read, and so does this. */
async function readPreferences(path: string): Promise<{ certificates?: object }> {
  try {
    return JSON.parse(await readFile(path, 'utf8'));
  } catch {
    return {};
  }
}

/**
 * The preference is the one behind the policy CACertificates, which holds for this profile alone. The switch that
 * names a key to accept would do no check of a chain that merely carries that key.
 */
export async function prepareChromium({ folder, proxy, authority }: Profile): Promise<string[]> {
  const path = join(folder, 'Default', 'Preferences');
  const preferences = await readPreferences(path);
  const certificates = { ...preferences.certificates, ca_certificates: [authority.raw.toString('base64')] };
  await writePrivateFile(path, JSON.stringify({ ...preferences, certificates }));
  return [
    `--user-data-dir=${folder}`,
    `--proxy-server=http://${formatEndpoint(proxy)}`,
    '--no-first-run',
    '--no-default-browser-check',
    // It refuses to start as root otherwise.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
}

export async function prepareFirefox({ folder, proxy, authority }: Profile): Promise<string[]> {
  requireCertutil();
  await new NssStore('Firefox', folder).add(authority);
  const preferences = {
    'network.proxy.type': 1,
    'network.proxy.http': proxy.host,
    'network.proxy.http_port': proxy.port,
    'network.proxy.ssl': proxy.host,
    'network.proxy.ssl_port': proxy.port,
    'network.proxy.failover_direct': false,
    'browser.shell.checkDefaultBrowser': false,
  };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
  await writePrivateFile(join(folder, 'user.js'), lines.join(''));
  return ['--profile', folder];
}
