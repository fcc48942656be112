import { Queue } from '../../../shared/queue.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { parseUrl, type Target } from '../../../shared/rules/target.ts';
import { endLastLine, lineEndOf } from '../../../shared/syntax/lines.ts';
import type { Log } from '../../base/log.ts';
import { causeOf } from '../../base/system-error.ts';
import type { LiveConfig } from '../../config/live-config.ts';
import { filesOfKind } from '../../config/snapshot.ts';
import type { Inquiry } from './exchange.ts';

/** A personal folder such as /~name/ is a site of its own. */
function siteOf({ host, path }: Target): string | undefined {
  if (!/^[\w-]+(\.[\w-]+)*$/.test(host)) return undefined;
  return host + (/^\/~[\w-]+\//.exec(path)?.[0] ?? '');
}

/** Applies the trust file, and adds to it the sites that trusted referrers link to. */
export class TrustKeeper {
  readonly #config: LiveConfig;
  readonly #log: Log;
  readonly #guard: RegexGuard;
  /** Sites that are trusted already but not yet in the file. */
  readonly #pending = new Set<string>();
  readonly #queue = new Queue();

  constructor(config: LiveConfig, log: Log, guard: RegexGuard) {
    this.#config = config;
    this.#log = log;
    this.#guard = guard;
  }

  /** Whether the request may pass; for a site that only its referrer vouches for, that referrer. */
  judge({ snapshot: { trust }, request: { target } }: Inquiry, referrerUrl = ''): boolean | Target {
    if (!trust) return true;
    const listed = trust.trusts(target, this.#guard);
    if (listed !== undefined) return listed;
    if (this.#pending.has(siteOf(target) ?? '')) return true;
    const referrer = parseUrl(referrerUrl);
    return referrer !== undefined && trust.vouchesForLinks(referrer, this.#guard) && referrer;
  }

  add(target: Target, referrer: Target): void {
    const site = siteOf(target);
    if (site === undefined || this.#pending.has(site)) return;
    this.#pending.add(site);
    void this.#queue.run(() => this.#append(site, referrer.host));
  }

  async #append(site: string, referrerHost: string): Promise<void> {
    const [base] = filesOfKind(this.#config.snapshot, 'trust');
    if (!base) return;
    const lineEnd = lineEndOf(base.text);
    const text = `${endLastLine(base.text, lineEnd)}~${site} # linked from ${referrerHost}${lineEnd}`;
    try {
      await this.#config.save([{ base, text }], `Trusted ${site}`);
      this.#pending.delete(site);
    } catch (error) {
      this.#log.logger.warn(`${site} is trusted only until Privet stops: ${causeOf(error)}`);
    }
  }
}
