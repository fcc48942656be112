import { X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { findOnPath, runProgram, withFile } from './programs.ts';
import type { TrustStore } from './trust-store.ts';

const OWN_NICKNAME = /^Privet authority [\da-f]{8}$/;
/** A line of `certutil -L` for an authority that may sign for web sites. */
const TRUSTED_ENTRY = /^(\S.*?)\s+\w*C\w*,\w*,\w*\s*$/gm;
const WANTS_PASSWORD = /BAD_PASSWORD|NOT_LOGGED_IN|could not authenticate/;

export function hasNssDatabase(folder: string): boolean {
  return existsSync(join(folder, 'cert9.db'));
}

export function requireCertutil(): string {
  const path = process.platform === 'win32' ? undefined : findOnPath('certutil');
  if (path) return path;
  throw new Error(
    "NSS's certutil is missing, so nothing was changed. Its package is libnss3-tools on Debian and Ubuntu, " +
      'nss-tools on Fedora and Alpine, mozilla-nss-tools on openSUSE, and nss on Arch and in Homebrew',
  );
}

/** The certificate database of Chromium on Linux, or of a Firefox profile. */
export class NssStore implements TrustStore {
  readonly name: string;
  readonly #folder: string;

  constructor(browser: string, folder: string) {
    this.name = `${browser}: ${folder}`;
    this.#folder = folder;
  }

  async add(authority: X509Certificate): Promise<boolean> {
    if (!hasNssDatabase(this.#folder)) {
      await mkdir(this.#folder, { recursive: true, mode: 0o700 });
      await this.#certutil('-N', '--empty-password');
    }
    if ((await this.#nicknamesOf(authority)).length > 0) return false;
    const nickname = `Privet authority ${authority.fingerprint256.replaceAll(':', '').slice(0, 8).toLowerCase()}`;
    await withFile(authority.toString(), (path) => this.#change('-A', '-a', '-n', nickname, '-t', 'C,,', '-i', path));
    return true;
  }

  /** An authority that has since been replaced goes too, and so does a copy that the user imported. */
  async remove(authority: X509Certificate | undefined): Promise<boolean> {
    if (!hasNssDatabase(this.#folder)) return false;
    const own = (await this.#trustedNicknames()).filter((nickname) => OWN_NICKNAME.test(nickname));
    const nicknames = new Set([...own, ...(authority ? await this.#nicknamesOf(authority) : [])]);
    for (const nickname of nicknames) await this.#change('-D', '-n', nickname);
    return nicknames.size > 0;
  }

  async #trustedNicknames(): Promise<string[]> {
    const listing = await this.#certutil('-L');
    return Array.from(listing.matchAll(TRUSTED_ENTRY), ([, nickname = '']) => nickname);
  }

  async #nicknamesOf(authority: X509Certificate): Promise<string[]> {
    const found: string[] = [];
    for (const nickname of await this.#trustedNicknames()) {
      const pem = await this.#certutil('-L', '-a', '-n', nickname).catch(() => undefined);
      if (pem && new X509Certificate(pem).raw.equals(authority.raw)) found.push(nickname);
    }
    return found;
  }

  /** Given an empty password, certutil fails where it would otherwise ask for the real one. */
  #change(...args: string[]): Promise<string> {
    return withFile('\n', async (emptyPassword) => {
      // Listing the keys changes nothing, while adding would get half way.
      const complaint = await this.#certutil('-K', '-f', emptyPassword).then(() => '', String);
      if (WANTS_PASSWORD.test(complaint)) throw new Error("it has a password, so use the browser's own settings");
      return this.#certutil(...args, '-f', emptyPassword);
    });
  }

  #certutil(...args: string[]): Promise<string> {
    return runProgram(requireCertutil(), ['-d', `sql:${this.#folder}`, ...args]);
  }
}
