import type { X509Certificate } from 'node:crypto';

/** A place where browsers look for the authorities that this user trusts. Its methods tell whether they changed it. */
export interface TrustStore {
  /** Whose it is and where, for the user. */
  readonly name: string;
  add(authority: X509Certificate): Promise<boolean>;
  /** Without an authority, it still takes out what it can tell to be Privet's. */
  remove(authority: X509Certificate | undefined): Promise<boolean>;
}
