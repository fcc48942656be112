import type { RegexGuard } from '../shared/rules/regex-guard.ts';
import type { Activity } from './activity/activity.ts';
import type { Counters } from './activity/counters.ts';
import type { Log } from './base/log.ts';
import type { LiveConfig } from './config/live-config.ts';
import type { ClientTags } from './engine/exchange/client-tags.ts';
import type { Exchange } from './engine/exchange/exchange.ts';
import type { FilteringSwitch } from './engine/exchange/filtering-switch.ts';
import type { TemporaryRules } from './engine/exchange/temporary-rules.ts';
import type { TrustKeeper } from './engine/exchange/trust-keeper.ts';
import type { FilterWorkers } from './filtering/workers.ts';
import type { OwnAddresses } from './http/own-addresses.ts';
import type { Health } from './listen/health.ts';
import type { Blocklists } from './lists/blocklists.ts';
import type { Certificates } from './tls/certificates.ts';
import type { ConnectionPool } from './upstream/pool.ts';

/** What the larger parts are built on. */
export interface Foundation {
  readonly version: string;
  /** Where the database, list cache and generated authority live. It may not exist yet. */
  readonly stateFolder: string;
  readonly config: LiveConfig;
  readonly log: Log;
  readonly guard: RegexGuard;
  readonly ownAddresses: OwnAddresses;
}

/** The long-lived parts that the proxy and the admin pages share. apps/cli puts them together. */
export interface Services extends Foundation {
  readonly filtering: FilteringSwitch;
  readonly clientTags: ClientTags;
  readonly trust: TrustKeeper;
  readonly workers: FilterWorkers;
  readonly pool: ConnectionPool;
  readonly counters: Counters;
  readonly health: Health;
  readonly activity: Activity;
  readonly temporaryRules: TemporaryRules;
  readonly lists: Blocklists;
  readonly certificates: Certificates;
  /** Hears of every request once, when it is over. */
  readonly record: (exchange: Exchange) => void;
}
