import type { ListStatus, SkippedGroup } from '../../shared/api/lists.ts';
import type { Decision } from '../../shared/rules/decision.ts';
import { type Diagnostic, describeDiagnostic } from '../../shared/syntax/diagnostics.ts';
import { causeOf } from '../base/system-error.ts';
import type { LiveConfig } from '../config/live-config.ts';
import { fingerprint } from '../config/source-files.ts';
import { watchFiles } from '../config/watcher.ts';
import type { ListOutcome } from './compile/compile-lists.ts';
import { ListCompiler } from './compile/off-thread.ts';
import { isUserList, needsCompiling, type WantedList, wantedLists } from './list-files.ts';
import type { CompilingParts } from './lists-in-force.ts';
import { ListsInForce } from './lists-in-force.ts';
import type { ListInquiry, ListMatcher } from './match/list-matcher.ts';
import { findingsOf } from './own-findings.ts';
import type { Downloader } from './sources/download.ts';
import { RemoteList } from './sources/remote-list.ts';

/** A short, steady beat keeps to the schedule also on a machine that sleeps, where a long timer would not. */
const SCHEDULE_MILLISECONDS = 30_000;

type ListParts = CompilingParts & Downloader & { readonly config: LiveConfig };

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
    void watchFiles(
      () => lists.#inForce.included,
      () => lists.#sync(),
      lists.#closing.signal,
    );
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

  /** The lists that the main configuration names. */
  describe(): ListStatus[] {
    return this.#wanted()
      .filter(({ isNamed }) => isNamed)
      .map((list) => this.#statusOf(list));
  }

  describeUserList(): ListStatus | undefined {
    const list = this.#wanted().find(isUserList);
    return list && this.#statusOf(list);
  }

  skippedLines(source: string): SkippedGroup[] {
    const outcome = this.#outcomeOf(this.#wanted().find((list) => list.source === source));
    return outcome && 'summary' in outcome ? outcome.summary.skippedLines : [];
  }

  /** The unusable lines of user.list as it is in force or, with `draft`, as it would be with that text. */
  async checkUserList(draft?: string): Promise<Diagnostic[]> {
    const list = this.#wanted().find(isUserList);
    if (!list) return [];
    if (draft === undefined) return findingsOf(list.path, this.#outcomeOf(list));
    return findingsOf(list.path, await this.#compiler.inspect({ ...list, ownRules: draft }));
  }

  async close(): Promise<void> {
    clearInterval(this.#schedule);
    this.#closing.abort();
    for (const remote of this.#remotes.values()) remote.cancel();
    await Promise.all([this.#syncing, ...this.#updates.values()]);
  }

  #wanted(): WantedList[] {
    return wantedLists(this.#parts.config.snapshot, this.#parts.stateFolder);
  }

  #remotesThatAreOn(): RemoteList[] {
    return this.#wanted().flatMap((list) => (this.#isUsed(list) && this.#remotes.get(list.source)) || []);
  }

  /** A list that is off for everyone else is still kept up to date for the devices that have it. */
  #isUsed({ isOn, source }: WantedList): boolean {
    return isOn || this.#parts.config.snapshot.devices.usesList(source);
  }

  #outcomeOf(list: WantedList | undefined): ListOutcome | undefined {
    return list?.isOn ? this.#inForce.outcomes.get(list.path) : undefined;
  }

  #statusOf(list: WantedList): ListStatus {
    const { source, isOn, isTrusted, blocksTunnels } = list;
    const remote = this.#remotes.get(source);
    const outcome = this.#outcomeOf(list);
    const summary = outcome && 'summary' in outcome ? outcome.summary : undefined;
    const unreadable = outcome && 'problem' in outcome ? `Cannot read the file: ${outcome.problem}.` : undefined;
    return {
      source,
      name: summary?.title ?? remote?.facts.title ?? list.name,
      isRemote: list.url !== undefined,
      isOn,
      isTrusted,
      blocksTunnels,
      isUpdating: this.#updates.has(source),
      rules: summary && { network: summary.network, hiding: summary.hiding, skipped: summary.skipped },
      checkedAt: remote?.facts.checkedAt,
      nextCheckAt: this.#isUsed(list) ? remote?.nextCheckAt(Date.now()) : undefined,
      problem: this.#isUsed(list) ? (remote?.problem ?? unreadable) : undefined,
    };
  }

  #sync(): Promise<void> {
    this.#syncing = this.#syncing.then(async () => {
      try {
        const lists = this.#wanted();
        await this.#trackRemotes(lists);
        await this.#compile(lists);
      } catch (error) {
        this.#warn(`the blocklists were not reloaded: ${causeOf(error)}`);
      }
      this.#updateDue();
    });
    return this.#syncing;
  }

  async #trackRemotes(lists: readonly WantedList[]): Promise<void> {
    for (const [url, remote] of this.#remotes) {
      const list = lists.find((each) => each.url === url);
      if (!list || !this.#isUsed(list)) remote.cancel();
      if (list) continue;
      this.#remotes.delete(url);
      await remote.remove();
    }
    for (const { url } of lists) {
      if (url === undefined || this.#remotes.has(url)) continue;
      const remote = new RemoteList(url, this.#parts.stateFolder, this.#parts, this.#compiler);
      await remote.restore();
      this.#remotes.set(url, remote);
    }
  }

  async #compile(lists: readonly WantedList[]): Promise<void> {
    const ready: WantedList[] = [];
    for (const list of lists.filter(needsCompiling)) {
      if (list.url === undefined || (await fingerprint(list.path)) !== 'missing') ready.push(list);
    }
    if (!(await this.#inForce.use(ready))) return;
    for (const list of ready) this.#report(list);
  }

  #report(list: WantedList): void {
    const outcome = this.#outcomeOf(list);
    if (!outcome) return;
    if (isUserList(list)) {
      const [first, ...further] = findingsOf(list.path, outcome);
      if (first) this.#warn(describeDiagnostic(first) + (further.length > 0 ? '\n    `privet check` names more' : ''));
    } else if ('problem' in outcome) {
      this.#warn(`the blocklist ${list.source} is not in force: ${outcome.problem}`);
      this.#remotes.get(list.source)?.distrustCopy();
    } else if (outcome.summary.network + outcome.summary.hiding === 0 && outcome.summary.skipped > 0) {
      this.#warn(`the blocklist ${list.source} holds no rule that Privet can use`);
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
      await this.#sync();
      this.#updates.delete(url);
    };
    if (!this.#updates.has(url)) this.#updates.set(url, run());
    await this.#updates.get(url);
  }

  #warn(message: string): void {
    if (!this.#closing.signal.aborted) this.#parts.log.logger.warn(message);
  }
}
