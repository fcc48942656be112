import type { Storage } from '../../shared/api/request-log.ts';
import type { Target } from '../../shared/rules/target.ts';
import type { LiveConfig } from '../config/live-config.ts';
import type { Exchange } from '../engine/exchange/exchange.ts';
import type { Store } from '../store/store.ts';
import { InspectionWatch } from './inspection-watch.ts';
import { type LoggedRequest, toLoggedRequest } from './logged-request.ts';
import { type PackedRequest, unpack } from './packed-request.ts';
import { RequestLog } from './request-log.ts';

/** The store waits this long, so that starting up is not slowed by it. */
const FIRST_WRITE_MILLISECONDS = 500;
const WRITE_MILLISECONDS = 5000;
const PRUNE_MILLISECONDS = 3_600_000;

/** Something else that waits to be stored. */
interface Unwritten {
  flush(): Promise<void>;
}

/** Remembers requests and their counts, and writes to the store at a steady beat. */
export class Activity {
  readonly log: RequestLog;
  readonly #history: Unwritten;
  readonly #config: LiveConfig;
  readonly #store: Store;
  readonly #timers: readonly NodeJS.Timeout[];
  readonly #openTunnels = new WeakMap<Exchange, PackedRequest>();
  readonly #inspection = new InspectionWatch();
  #tidying: Promise<void> | undefined;
  #lastId = 0;

  constructor(config: LiveConfig, store: Store, history: Unwritten) {
    this.#config = config;
    this.#store = store;
    this.log = new RequestLog(config, this.#store);
    this.#history = history;
    const tidy = (): void => {
      this.#tidying = this.#tidy();
    };
    config.on('change', ({ settings }, previous) => {
      if (settings.requestLogRetentionDays !== previous.settings.requestLogRetentionDays) tidy();
    });
    this.#timers = [
      setTimeout(tidy, FIRST_WRITE_MILLISECONDS).unref(),
      setInterval(tidy, PRUNE_MILLISECONDS).unref(),
      setInterval(() => Promise.all([this.#history.flush(), this.log.flush()]), WRITE_MILLISECONDS).unref(),
    ];
  }

  /** A tunnel can stay open for minutes, so it is logged as it opens; `record` then adds its size and length. */
  recordOpening(exchange: Exchange): void {
    const entry = this.#add(exchange);
    if (!entry) return;
    entry.milliseconds = undefined;
    this.#openTunnels.set(exchange, entry);
  }

  record(exchange: Exchange): void {
    const opened = exchange.kind === 'plain' ? undefined : this.#openTunnels.get(exchange);
    if (opened) {
      opened.milliseconds = Date.now() - exchange.startedAt;
      opened.bytesSent = exchange.bytesSent;
    }
    if (opened?.verdict !== exchange.outcome.verdict) this.#add(exchange);
  }

  /** The live log, oldest first. Each entry is a question for the tracer. */
  recentRequests(): LoggedRequest[] {
    return this.log.live.list().map(unpack);
  }

  lastRequestFor({ host, path }: Target): LoggedRequest | undefined {
    const forHost = this.log.live.list().filter((entry) => entry.host === host);
    return forHost.map(unpack).findLast(({ target }) => target.path === path);
  }

  async storage(): Promise<Storage> {
    const { requestLog: mode, requestLogRetentionDays: retentionDays } = this.#config.snapshot.settings;
    return { mode, retentionDays, problem: this.#store.problem, setAside: await this.#store.setAsideFiles() };
  }

  async close(): Promise<void> {
    for (const timer of this.#timers) clearTimeout(timer);
    await Promise.all([this.#tidying, this.#history.flush(), this.log.flushAll()]);
    await this.#store.rest();
  }

  #add(exchange: Exchange): PackedRequest | undefined {
    const { verdict } = exchange.outcome;
    if (verdict === 'admin') return undefined;
    const now = Date.now();
    this.#lastId = Math.max(this.#lastId + 1, now * 1000);
    return this.log.add(toLoggedRequest(exchange, verdict, this.#lastId, now, this.#inspection.judge(exchange)));
  }

  async #tidy(): Promise<void> {
    await this.log.prune();
    await this.#history.flush();
    await this.#store.rest();
  }
}
