import type { X509Certificate } from 'node:crypto';
import type { Snapshot } from '../../../server/config/snapshot.ts';
import { readConfiguredAuthority } from '../../../server/config/tls-files.ts';
import { ensureOwnAuthority, hasOwnAuthority } from '../../../server/tls/own-authority.ts';

/** The certificate that a proxy with these files signs with. Privet's own is made if there is none. */
export async function ensureAuthority({ settings, confdir }: Snapshot, stateFolder: string): Promise<X509Certificate> {
  return ((await readConfiguredAuthority(settings, confdir)) ?? (await ensureOwnAuthority(stateFolder))).certificate;
}

/** As `ensureAuthority`, but it makes none. */
export async function findAuthority(snapshot: Snapshot, stateFolder: string): Promise<X509Certificate | undefined> {
  if (hasOwnAuthority(stateFolder)) return ensureAuthority(snapshot, stateFolder);
  return (await readConfiguredAuthority(snapshot.settings, snapshot.confdir))?.certificate;
}
