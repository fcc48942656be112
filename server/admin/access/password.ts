import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { chmod, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { writePrivateFile } from '../../base/atomic-write.ts';
import { errorCode } from '../../base/system-error.ts';

/** 32 MB and three passes. Other costs need another SCHEME. */
const COST = { N: 2 ** 15, r: 8, p: 3, maxmem: 64 * 2 ** 20 };
const SCHEME = 'scrypt-15-8-3';
const KEY_BYTES = 32;
const SALT_BYTES = 16;

export function passwordPath(stateFolder: string): string {
  return join(stateFolder, 'admin-password');
}

function derive(password: string, salt: Buffer): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Keyboards differ in how they compose accented letters.
    scrypt(password.normalize('NFC'), salt, KEY_BYTES, COST, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

export async function makePasswordRecord(password: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  return [SCHEME, salt.toString('hex'), (await derive(password, salt)).toString('hex')].join(':');
}

export async function setPassword(stateFolder: string, password: string): Promise<void> {
  await writePasswordRecord(stateFolder, await makePasswordRecord(password));
}

export async function writePasswordRecord(stateFolder: string, record: string): Promise<void> {
  // A file that is replaced keeps its mode, however open.
  await chmod(passwordPath(stateFolder), 0o600).catch(() => undefined);
  await writePrivateFile(passwordPath(stateFolder), `${record}\n`);
}

export function removePassword(stateFolder: string): Promise<void> {
  return rm(passwordPath(stateFolder), { force: true });
}

/** The salted hash as it is on disk now; undefined where no password is set. */
export async function readPasswordRecord(stateFolder: string): Promise<string | undefined> {
  try {
    return (await readFile(passwordPath(stateFolder), 'latin1')).trim();
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** No password matches a damaged record. */
export async function matchesRecord(password: string, record: string): Promise<boolean> {
  const [scheme, salt = '', key = ''] = record.split(':');
  const expected = Buffer.from(key, 'hex');
  if (scheme !== SCHEME || expected.length !== KEY_BYTES) return false;
  return timingSafeEqual(await derive(password, Buffer.from(salt, 'hex')), expected);
}
