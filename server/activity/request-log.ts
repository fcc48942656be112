import type { SeenClient } from '../../shared/api/devices.ts';
import type { Range, Statistics } from '../../shared/api/overview.ts';
import type { LogFilter, LogRow } from '../../shared/api/request-log.ts';
import type { LiveConfig } from '../config/live-config.ts';
import { ignoreStoreError, type Store } from '../store/store.ts';
import type { Profile } from '../store/traffic.ts';
import { Backlog, clientCountOf, talliesOf } from './backlog.ts';
import { MAX_CLIENTS, summariseClients } from './clients.ts';
import { LiveLog } from './live-log.ts';
import { matchesFilter, toLiveRow, toStoredRow } from './log-rows.ts';
import type { LoggedRequest } from './logged-request.ts';
import { type PackedRequest, pack, unpack } from './packed-request.ts';
import { startOf, toStatistics } from './statistics.ts';

/** More than are shown, so that what is not written yet can still change the order. */
const STORED_TALLIES = 100;
const DAY = 86_400_000;
const PRUNE_AFTER_ROWS = 10_000;

/** The requests in memory and those on disk, as one log. */
export class RequestLog {
  readonly live = new LiveLog();
  readonly #config: LiveConfig;
  readonly #store: Store;
  #backlog = new Backlog();
  #writing: Promise<void> | undefined;
  #rowsSincePruning = 0;

  constructor(config: LiveConfig, store: Store) {
    this.#config = config;
    this.#store = store;
  }

  get #profile(): Profile {
    const { configPath, settings } = this.#config.snapshot;
    return { configPath, retentionDays: settings.requestLogRetentionDays };
  }

  /** Gives the entry as the live log keeps it. */
  add(entry: LoggedRequest): PackedRequest {
    const mode = this.#config.snapshot.settings.requestLog;
    const isBlocked = entry.verdict === 'blocked';
    const packed = pack(entry);
    this.live.add(packed);
    this.#backlog.count(packed);
    if (mode !== 'none') this.#backlog.countClient(packed);
    if (mode === 'none' || (mode === 'blocked' && !isBlocked)) return packed;
    if (isBlocked) this.#backlog.addTallies(talliesOf(packed));
    this.#backlog.addRow(toStoredRow(entry, mode === 'all'));
    if (this.#backlog.hasFullBatch && this.#store.problem === undefined) void this.flush();
    return packed;
  }

  /** Writes the backlog. What cannot be written stays in it. */
  flush(): Promise<void> {
    this.#writing ??= this.#write().finally(() => {
      this.#writing = undefined;
    });
    return this.#writing;
  }

  /** Also writes what came in during a write that was under way. */
  async flushAll(): Promise<void> {
    await this.#writing;
    await this.flush();
  }

  async prune(): Promise<void> {
    this.#rowsSincePruning = 0;
    await this.#store.run('pruneTraffic', this.#profile, Date.now()).catch(ignoreStoreError);
  }

  /** Newest first. The disk continues where memory ends. */
  async read(filter: LogFilter, before: number, limit: number): Promise<LogRow[]> {
    const live = this.live.list();
    const matching = live.filter((entry) => entry.id < before && matchesFilter(entry, filter));
    const rows = matching.slice(-limit).reverse().map(unpack).map(toLiveRow);
    if (rows.length === limit) return rows;
    const olderThan = Math.min(before, live[0]?.id ?? before);
    const reading = this.#store.run('readRows', this.#profile, filter, olderThan, limit - rows.length);
    return [...rows, ...((await reading.catch(ignoreStoreError)) ?? [])];
  }

  async statistics(range: Range): Promise<Statistics> {
    const from = startOf(range, Date.now());
    // Each request is then in the backlog or in the database, never in both or neither.
    await this.#writing;
    const unwritten = this.#backlog.totals;
    const reading = this.#store.run('readTotals', this.#profile, from, STORED_TALLIES);
    const stored = (await reading.catch(ignoreStoreError)) ?? { counts: [], hosts: [], rules: [] };
    const counts = [...stored.counts, ...unwritten.counts];
    const storesNames = this.#config.snapshot.settings.requestLog !== 'none';
    const blocked = storesNames ? [] : this.live.list().filter(({ verdict }) => verdict === 'blocked');
    const tallies = (storesNames ? unwritten.tallies : blocked.flatMap(talliesOf)).filter(({ time }) => time >= from);
    const named = (kind: 'host' | 'rule', earlier: Statistics['hosts']): Statistics['hosts'] => [
      ...(storesNames ? earlier : []),
      ...tallies.filter((tally) => tally.kind === kind),
    ];
    return toStatistics(range, from, {
      counts,
      hosts: named('host', stored.hosts),
      rules: named('rule', stored.rules),
    });
  }

  /** The clients of the last day. Where the log stores no names, they are those of the live log. */
  async clients(): Promise<SeenClient[]> {
    const from = Date.now() - DAY;
    if (this.#config.snapshot.settings.requestLog === 'none') {
      const recent = this.live.list().filter(({ startedAt }) => startedAt >= from);
      return summariseClients(recent.map(clientCountOf), recent);
    }
    await this.#writing;
    const unwritten = this.#backlog.totals.clients.map((count) => ({ ...count }));
    const stored = await this.#store.run('readClients', this.#profile, from, MAX_CLIENTS).catch(ignoreStoreError);
    return summariseClients([...(stored ?? []), ...unwritten], this.live.list());
  }

  /** Rejects with StoreError where the disk could not be erased; memory is erased in any case. */
  async erase(): Promise<void> {
    this.live.clear();
    this.#backlog = new Backlog();
    await this.#store.run('eraseTraffic');
  }

  async #write(): Promise<void> {
    // After an erase this is no longer the backlog, and what is put back in it is dropped.
    const backlog = this.#backlog;
    if (backlog.isEmpty) return;
    let hasMore = true;
    while (hasMore && backlog === this.#backlog) {
      hasMore = backlog.hasFullBatch;
      const batch = backlog.take();
      try {
        await this.#store.run('writeBatch', this.#profile, batch);
      } catch (error) {
        backlog.putBack(batch);
        return ignoreStoreError(error);
      }
      this.#rowsSincePruning += batch.rows.length;
      if (this.#rowsSincePruning >= PRUNE_AFTER_ROWS) await this.prune();
    }
  }
}
