import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { link, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { writePrivateFile } from '../base/atomic-write.ts';
import { causeOf, errorCode } from '../base/system-error.ts';
import { type AuthorityKeys, readAuthority } from '../config/tls-files.ts';

/** Key and certificate share one file, so that a crash cannot leave one without the other. */
const FILE_NAME = 'authority.pem';

export function hasOwnAuthority(stateFolder: string): boolean {
  return existsSync(join(stateFolder, FILE_NAME));
}

async function create(path: string): Promise<void> {
  const { signAuthority } = await import('./signing.ts');
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
  const pem = `${privateKey.export({ type: 'pkcs8', format: 'pem' })}${await signAuthority(publicKey, privateKey)}\n`;
  const draft = `${path}.${randomBytes(6).toString('hex')}`;
  try {
    await writePrivateFile(draft, pem);
    // Unlike a rename, this never replaces the authority that another Privet has just made.
    await link(draft, path);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw new Error(`cannot create ${path}: ${causeOf(error)}`);
  } finally {
    await rm(draft, { force: true });
  }
}

/** The authority that Privet makes for itself, once. One that is damaged is never replaced: browsers trust it. */
export async function ensureOwnAuthority(stateFolder: string): Promise<AuthorityKeys> {
  const path = join(stateFolder, FILE_NAME);
  if (!hasOwnAuthority(stateFolder)) await create(path);
  return readAuthority({ certificate: path, key: path });
}
