import { generateKeyPair, type KeyObject } from 'node:crypto';
import { createSecureContext, type SecureContext } from 'node:tls';
import { promisify } from 'node:util';
import { RecentMap } from '../../shared/recent-map.ts';
import type { AuthorityKeys } from '../config/tls-files.ts';

interface LeafOptions {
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
  readonly #byHost = new RecentMap<string, { context: Promise<SecureContext>; madeAt: number }>(MAX_HOSTS);

  private constructor(make: (host: string) => Promise<SecureContext>) {
    this.#make = make;
  }

  static async create(authority: AuthorityKeys, { ellipticCurveKeys, cipherList }: LeafOptions): Promise<LeafCache> {
    const [{ leafSigner }, keys] = await Promise.all([import('./signing.ts'), makeKeys(ellipticCurveKeys)]);
    const sign = await leafSigner(authority, keys.publicKey);
    const key = keys.privateKey.export({ type: 'pkcs8', format: 'pem' });
    // The authority may itself be signed by the one that clients trust.
    const chain = [authority.certificate, ...authority.chain].join('');
    return new LeafCache(async (host) =>
      createSecureContext({ key, cert: `${await sign(host)}\n${chain}`, ciphers: cipherList }),
    );
  }

  contextFor(host: string): Promise<SecureContext> {
    const known = this.#byHost.get(host);
    const isFresh = known !== undefined && Date.now() - known.madeAt < RENEW_MILLISECONDS;
    const entry = isFresh ? known : { context: this.#make(host), madeAt: Date.now() };
    // Also for a known one, so that the hosts in use stay.
    this.#byHost.set(host, entry);
    return entry.context;
  }
}
