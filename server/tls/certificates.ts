import type { SecureContext } from 'node:tls';
import { inspectionSections } from '../../shared/rules/inspection.ts';
import type { Log } from '../base/log.ts';
import { causeOf } from '../base/system-error.ts';
import type { LiveConfig } from '../config/live-config.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { type AuthorityKeys, readConfiguredAuthority } from '../config/tls-files.ts';
import { LeafCache } from './leaf-cache.ts';
import { ensureOwnAuthority, hasOwnAuthority } from './own-authority.ts';

/** The authority in force and the certificates made with it. Nothing is made until inspection is wanted. */
export class Certificates {
  readonly #stateFolder: string;
  readonly #authorities = new WeakMap<Snapshot, Promise<AuthorityKeys>>();
  #leaves: { readonly key: string; readonly cache: Promise<LeafCache> } | undefined;

  constructor(stateFolder: string, config: LiveConfig, log: Log) {
    this.#stateFolder = stateFolder;
    // Spares the first inspected page the wait, and tells of a fault at once.
    const prepare = (snapshot: Snapshot): void => {
      if (inspectionSections(snapshot.rules.files, 'set').length === 0 && !snapshot.devices.inspectsAny) return;
      this.#leafCache(snapshot).catch((error: unknown) =>
        log.logger.error(`HTTPS cannot be inspected: ${causeOf(error)}`),
      );
    };
    prepare(config.snapshot);
    config.on('change', prepare);
  }

  /** The user's authority or else Privet's own, which is made if there is none. */
  authority(snapshot: Snapshot): Promise<AuthorityKeys> {
    const known = this.#authorities.get(snapshot);
    if (known) return known;
    const authority = readConfiguredAuthority(snapshot.settings, snapshot.confdir).then(
      (configured) => configured ?? ensureOwnAuthority(this.#stateFolder),
    );
    this.#authorities.set(snapshot, authority);
    authority.catch(() => this.#authorities.delete(snapshot));
    return authority;
  }

  /** As `authority`, but it makes none. */
  async existingAuthority(snapshot: Snapshot): Promise<AuthorityKeys | undefined> {
    if (this.#authorities.has(snapshot) || hasOwnAuthority(this.#stateFolder)) return this.authority(snapshot);
    return readConfiguredAuthority(snapshot.settings, snapshot.confdir);
  }

  async contextFor(host: string, snapshot: Snapshot): Promise<SecureContext> {
    return (await this.#leafCache(snapshot)).contextFor(host.replace(/\.$/, ''));
  }

  /** The cache outlives reloads that change nothing about certificates. */
  async #leafCache(snapshot: Snapshot): Promise<LeafCache> {
    const authority = await this.authority(snapshot);
    const { ellipticCurveKeys, cipherList } = snapshot.settings;
    const fingerprints = [authority.certificate, ...authority.chain].map((each) => each.fingerprint256);
    const key = `${fingerprints} ${ellipticCurveKeys} ${cipherList}`;
    if (this.#leaves?.key !== key) this.#leaves = { key, cache: LeafCache.create(authority, snapshot.settings) };
    return this.#leaves.cache;
  }
}
