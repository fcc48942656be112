import { basename, resolve } from 'node:path';
import type { ListStatus } from '../../shared/api/lists.ts';
import type { Decision } from '../../shared/rules/decision.ts';
import { type Subscription, subscriptionsOf } from '../../shared/syntax/subscriptions.ts';
import { causeOf } from '../base/system-error.ts';
import type { LiveConfig } from '../config/live-config.ts';
import { fingerprint } from '../config/source-files.ts';
import type { ListFile } from './compile/compile-lists.ts';
import { ListCompiler } from './compile/off-thread.ts';
import type { CompilingParts } from './lists-in-force.ts';
import { ListsInForce } from './lists-in-force.ts';
import type { ListInquiry, ListMatcher } from './match/list-matcher.ts';
import type { Downloader } from './sources/download.ts';
import { RemoteList } from './sources/remote-list.ts';

/** A short, steady beat keeps to the schedule also on a machine that sleeps, where a long timer would not. */
const SCHEDULE_MILLISECONDS = 30_000;

type ListParts = CompilingParts & Downloader & { readonly config: LiveConfig };

function nameFromSource({ value, isRemote }: Subscription): string {
  if (!isRemote) return basename(value);
  const { host, pathname } = new URL(value);
  return pathname === '/' ? host : `${basename(pathname)} (${host})`;
}

/** Keeps the lists that the configuration names downloaded, compiled and in force. */
export class Blocklists {
  readonly #parts: ListParts;
  readonly #closing = new AbortController();
  readonly #compiler = new ListCompiler(this.#closing.signal);
  readonly #inForce: ListsInForce;
  readonly #remotes = new Map<string, RemoteList>();
  /** By URL. Each ends when its result is in force. */
  readonly #updates = new Map<string, Promise<void>>();
  readonly #schedule = setInterval(() => this.#updateDue(), SCHEDULE_MILLISECONDS).unref();
  #syncing: Promise<void> = Promise.resolve();

  private constructor(parts: ListParts) {
    this.#parts = parts;
    this.#inForce = new ListsInForce(parts, this.#compiler);
  }

  /** Resolves when local files and cached copies are in force. Downloads go on after that. */
  static async start(parts: ListParts): Promise<Blocklists> {
    const lists = new Blocklists(parts);
    // The configuration watches local lists too, so a change to one also comes this way.
    parts.config.on('change', () => lists.#sync()).on('rejected', () => lists.#sync());
    await lists.#sync();
    return lists;
  }

  /** Undefined while no list is in force. */
  get matcher(): ListMatcher | undefined {
    return this.#inForce.matcher;
  }

  applyTo(decision: Decision, inquiry: ListInquiry): void {
    this.#inForce.matcher?.applyTo(decision, inquiry);
  }

  /** Resolves when the configuration as it is now holds for the lists that are on disk. */
  compiled(): Promise<void> {
    return this.#syncing;
  }

  /** Resolves when a download of this URL that is under way has ended. */
  async downloaded(url: string): Promise<void> {
    await this.#updates.get(url);
  }

  /** Asks now for a newer copy of one list or, without `source`, of all that are on. */
  async update(source?: string): Promise<void> {
    await this.#sync();
    const chosen = this.#remotesThatAreOn().filter(({ url }) => source === undefined || url === source);
    await Promise.all(chosen.map((remote) => this.#update(remote)));
  }

  describe(): ListStatus[] {
    return this.#subscriptions().map((subscription) => this.#statusOf(subscription));
  }

  async close(): Promise<void> {
    clearInterval(this.#schedule);
    this.#closing.abort();
    for (const remote of this.#remotes.values()) remote.cancel();
    await Promise.all([this.#syncing, ...this.#updates.values()]);
  }

  #subscriptions(): Subscription[] {
    return subscriptionsOf(this.#parts.config.snapshot.settings.blocklists);
  }

  #remotesThatAreOn(): RemoteList[] {
    return this.#subscriptions().flatMap(({ value, isOn }) => (isOn && this.#remotes.get(value)) || []);
  }

  #pathOf({ value }: Subscription): string {
    return this.#remotes.get(value)?.path ?? resolve(this.#parts.config.snapshot.confdir, value);
  }

  #statusOf(subscription: Subscription): ListStatus {
    const { value: source, isRemote, isOn } = subscription;
    const remote = this.#remotes.get(source);
    const outcome = isOn ? this.#inForce.outcomes.get(this.#pathOf(subscription)) : undefined;
    const summary = outcome && 'summary' in outcome ? outcome.summary : undefined;
    const unreadable = outcome && 'problem' in outcome ? `Cannot read the file: ${outcome.problem}.` : undefined;
    return {
      source,
      name: summary?.title ?? remote?.facts.title ?? nameFromSource(subscription),
      isRemote,
      isOn,
      isUpdating: this.#updates.has(source),
      rules: summary && { network: summary.network, hiding: summary.hiding, skipped: summary.skipped },
      checkedAt: remote?.facts.checkedAt,
      nextCheckAt: isOn ? remote?.nextCheckAt(Date.now()) : undefined,
      problem: isOn ? (remote?.problem ?? unreadable) : undefined,
    };
  }

  #sync(): Promise<void> {
    this.#syncing = this.#syncing.then(async () => {
      try {
        const subscriptions = this.#subscriptions();
        await this.#trackRemotes(subscriptions);
        await this.#compile(subscriptions);
      } catch (error) {
        this.#warn(`the blocklists were not reloaded: ${causeOf(error)}`);
      }
      this.#updateDue();
    });
    return this.#syncing;
  }

  async #trackRemotes(subscriptions: readonly Subscription[]): Promise<void> {
    for (const [url, remote] of this.#remotes) {
      const subscription = subscriptions.find(({ value }) => value === url);
      if (!subscription?.isOn) remote.cancel();
      if (subscription) continue;
      this.#remotes.delete(url);
      await remote.remove();
    }
    for (const { value: url, isRemote } of subscriptions) {
      if (!isRemote || this.#remotes.has(url)) continue;
      const remote = new RemoteList(url, this.#parts.stateFolder, this.#parts, this.#compiler);
      await remote.restore();
      this.#remotes.set(url, remote);
    }
  }

  async #compile(subscriptions: readonly Subscription[]): Promise<void> {
    const files: ListFile[] = [];
    for (const subscription of subscriptions.filter(({ isOn }) => isOn)) {
      const path = this.#pathOf(subscription);
      const isAwaited = subscription.isRemote && (await fingerprint(path)) === 'missing';
      const { isTrusted, blocksTunnels } = subscription;
      if (!isAwaited) files.push({ path, name: nameFromSource(subscription), isTrusted, blocksTunnels });
    }
    if (!(await this.#inForce.use(files))) return;
    for (const subscription of subscriptions) {
      const outcome = this.#inForce.outcomes.get(this.#pathOf(subscription));
      if (!outcome || 'summary' in outcome) continue;
      this.#warn(`the blocklist ${subscription.value} is not in force: ${outcome.problem}`);
      this.#remotes.get(subscription.value)?.distrustCopy();
    }
  }

  #updateDue(): void {
    const now = Date.now();
    for (const remote of this.#remotesThatAreOn()) {
      if (remote.nextCheckAt(now) <= now) void this.#update(remote);
    }
  }

  async #update(remote: RemoteList): Promise<void> {
    if (this.#closing.signal.aborted) return;
    const { url } = remote;
    const run = async (): Promise<void> => {
      await remote.update();
      if (remote.problem) this.#warn(`the blocklist ${url} was not updated. ${remote.problem}`);
      else await this.#sync();
      this.#updates.delete(url);
    };
    if (!this.#updates.has(url)) this.#updates.set(url, run());
    await this.#updates.get(url);
  }

  #warn(message: string): void {
    if (!this.#closing.signal.aborted) this.#parts.log.logger.warn(message);
  }
}
