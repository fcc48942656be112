import type { RegexGuard } from '../shared/rules/regex-guard.ts';
import type { Activity } from './activity/activity.ts';
import type { Counters } from './activity/counters.ts';
import type { Log } from './base/log.ts';
import type { LiveConfig } from './config/live-config.ts';
import type { BodyFilters } from './engine/effects/body-filters.ts';
import type { LineFilters } from './engine/effects/line-filters.ts';
import type { Effects } from './engine/effects/registry.ts';
import type { Decide } from './engine/exchange/decide.ts';
import type { Exchange } from './engine/exchange/exchange.ts';
import type { FilteringSwitch } from './engine/exchange/filtering-switch.ts';
import type { FilterWorkers } from './filtering/workers.ts';
import type { OwnAddresses } from './http/own-addresses.ts';
import type { Health } from './listen/health.ts';
import type { Certificates } from './tls/certificates.ts';
import type { ConnectionPool } from './upstream/pool.ts';

/** What the phases and the listeners share. */
export interface Services {
  readonly config: LiveConfig;
  readonly log: Log;
  readonly guard: RegexGuard;
  readonly ownAddresses: OwnAddresses;
  readonly filtering: FilteringSwitch;
  readonly decide: Decide;
  readonly effects: Effects;
  readonly lines: LineFilters;
  readonly bodies: BodyFilters;
  readonly workers: FilterWorkers;
  readonly pool: ConnectionPool;
  readonly counters: Counters;
  readonly health: Health;
  readonly activity: Activity;
  readonly certificates: Certificates;
  /** Hears of every request once, when it is over. */
  readonly record: (exchange: Exchange) => void;
}
