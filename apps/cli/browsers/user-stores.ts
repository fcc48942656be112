import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { hasNssDatabase, NssStore, requireCertutil } from './nss-store.ts';
import { loginKeychain, windowsUserStore } from './system-stores.ts';
import type { TrustStore } from './trust-store.ts';

const FLATPAK_CHROMIUMS = ['org.chromium.Chromium', 'com.google.Chrome', 'com.microsoft.Edge'];

function xdgFolder(variable: string, usual: string): string {
  const chosen = process.env[variable];
  return chosen && isAbsolute(chosen) ? chosen : join(homedir(), usual);
}

function chromiumDatabases(): string[] {
  const home = homedir();
  const [old, current] = [join(home, '.pki/nssdb'), join(xdgFolder('XDG_DATA_HOME', '.local/share'), 'pki/nssdb')];
  const packaged = [
    ...['.pki', '.local/share/pki'].map((folder) => join(home, 'snap/chromium/current', folder, 'nssdb')),
    ...FLATPAK_CHROMIUMS.flatMap((id) =>
      ['.pki', 'data/pki'].map((folder) => join(home, '.var/app', id, folder, 'nssdb')),
    ),
  ];
  // Chromium prefers the old place where that exists, and would lose sight of the certificates in the new one.
  const wouldHideCurrent = hasNssDatabase(current) && !existsSync(old);
  return [...(wouldHideCurrent ? [] : [old]), current, ...packaged.filter(hasNssDatabase)];
}

/** Those that profiles.ini names, and the newer kind, which it does not. */
function profilesIn(folder: string): string[] {
  const index = join(folder, 'profiles.ini');
  const named = existsSync(index) ? [...readFileSync(index, 'utf8').matchAll(/^Path=(.+)/gm)] : [];
  const used = readdirSync(folder).map((name) => join(folder, name));
  return [...named.map(([, path = '']) => resolve(folder, path)).filter(existsSync), ...used.filter(hasNssDatabase)];
}

function firefoxProfiles(): string[] {
  const inHome = [
    '.mozilla/firefox',
    '.mozilla/firefox-esr',
    'snap/firefox/common/.mozilla/firefox',
    '.var/app/org.mozilla.firefox/.mozilla/firefox',
    '.var/app/org.mozilla.firefox/config/mozilla/firefox',
  ].map((folder) => join(homedir(), folder));
  const folders = [...inHome, join(xdgFolder('XDG_CONFIG_HOME', '.config'), 'mozilla/firefox')];
  return [...new Set(folders.filter(existsSync).flatMap(profilesIn))];
}

/** The stores that this user's browsers read. Throws where the program to change them is missing. */
export function userStores(): TrustStore[] {
  if (process.platform === 'darwin') return [loginKeychain()];
  if (process.platform === 'win32') return [windowsUserStore()];
  requireCertutil();
  return [
    ...chromiumDatabases().map((folder) => new NssStore('Chromium, Chrome and Edge', folder)),
    ...firefoxProfiles().map((folder) => new NssStore('Firefox', folder)),
  ];
}
