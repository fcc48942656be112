import { generateKeyPair, type KeyObject } from 'node:crypto';
import { createSecureContext, type SecureContext } from 'node:tls';
import { promisify } from 'node:util';
import type { AuthorityKeys } from './tls-files.ts';

export interface LeafOptions {
  readonly ellipticCurveKeys: boolean;
  readonly cipherList?: string;
}

const MAX_HOSTS = 500;
/** Well within the life of a certificate. */
const RENEW_MILLISECONDS = 7 * 86_400_000;

function makeKeys(ellipticCurve: boolean): Promise<{ publicKey: KeyObject; privateKey: KeyObject }> {
  const generate = promisify(generateKeyPair);
  return ellipticCurve ? generate('ec', { namedCurve: 'prime256v1' }) : generate('rsa', { modulusLength: 2048 });
}

/** The certificates that Privet shows for sites. They share one key, which never leaves memory. */
export class LeafCache {
  readonly #make: (host: string) => Promise<SecureContext>;
  /** The least recently used comes first. */
  readonly #byHost = new Map<string, { context: Promise<SecureContext>; madeAt: number }>();

  private constructor(make: (host: string) => Promise<SecureContext>) {
    this.#make = make;
  }

  static async create(authority: AuthorityKeys, { ellipticCurveKeys, cipherList }: LeafOptions): Promise<LeafCache> {
    const [{ leafSigner }, keys] = await Promise.all([import('./signing.ts'), makeKeys(ellipticCurveKeys)]);
    const sign = await leafSigner(authority, keys.publicKey);
    const key = keys.privateKey.export({ type: 'pkcs8', format: 'pem' });
    // The authority may itself be signed by the one that clients trust.
    const chain = authority.certificate.toString();
    return new LeafCache(async (host) =>
      createSecureContext({ key, cert: `${await sign(host)}\n${chain}`, ciphers: cipherList }),
    );
  }

  contextFor(host: string): Promise<SecureContext> {
    const known = this.#byHost.get(host);
    const isFresh = known !== undefined && Date.now() - known.madeAt < RENEW_MILLISECONDS;
    const entry = isFresh ? known : { context: this.#make(host), madeAt: Date.now() };
    this.#byHost.delete(host);
    this.#byHost.set(host, entry);
    const [leastRecent] = this.#byHost.keys();
    if (this.#byHost.size > MAX_HOSTS && leastRecent !== undefined) this.#byHost.delete(leastRecent);
    return entry.context;
  }
}
