import { createHash } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Decision } from '../../shared/rules/decision.ts';
import { causeOf } from '../base/system-error.ts';
import type { LiveConfig } from '../config/live-config.ts';
import { fingerprint } from '../config/source-files.ts';
import { watchFiles } from '../config/watcher.ts';
import type { Blocklists } from '../lists/blocklists.ts';
import { ListCompiler } from '../lists/compile/off-thread.ts';
import type { WantedList } from '../lists/list-files.ts';
import { type CompilingParts, ListsInForce } from '../lists/lists-in-force.ts';
import type { ListInquiry, ListMatcher } from '../lists/match/list-matcher.ts';
import { listsByChoice } from './list-choices.ts';

interface Parts extends CompilingParts {
  readonly config: LiveConfig;
  readonly common: Pick<Blocklists, 'matcher' | 'compiled'>;
}

function folderNameOf(key: string): string {
  return createHash('sha256').update(key).digest('hex').slice(0, 16);
}

/** The lists for each client. Each distinct choice of lists is compiled once, however many devices make it. */
export class DeviceLists {
  readonly #parts: Parts;
  readonly #cacheFolder: string;
  readonly #closing = new AbortController();
  readonly #compiler = new ListCompiler(this.#closing.signal);
  #byChoice = new Map<string, ListsInForce>();
  /** How the files stood when they were compiled. A download changes one without a word to this class. */
  #fingerprints = new Map<string, string>();
  #syncing: Promise<void> = Promise.resolve();

  private constructor(parts: Parts) {
    this.#parts = parts;
    this.#cacheFolder = join(parts.stateFolder, 'device-lists', folderNameOf(parts.config.snapshot.configPath));
  }

  /** Resolves when the lists that are on disk are in force. */
  static async start(parts: Parts): Promise<DeviceLists> {
    const lists = new DeviceLists(parts);
    const sync = (): Promise<void> => lists.#sync();
    parts.config.on('change', sync);
    await sync();
    void watchFiles(() => lists.#fingerprints, sync, lists.#closing.signal);
    return lists;
  }

  /** Until a new choice is compiled, its devices get the common lists. */
  matcherFor({ device }: Decision): ListMatcher | undefined {
    return ((device?.lists && this.#byChoice.get(device.lists.key)) ?? this.#parts.common).matcher;
  }

  applyTo(decision: Decision, inquiry: ListInquiry): void {
    this.matcherFor(decision)?.applyTo(decision, inquiry);
  }

  /** Resolves when the configuration as it is now holds for every client. */
  async compiled(): Promise<void> {
    await Promise.all([this.#parts.common.compiled(), this.#syncing]);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#syncing;
  }

  #sync(): Promise<void> {
    this.#syncing = this.#syncing
      .then(() => this.#compileAll())
      .catch((error: unknown) => {
        if (this.#closing.signal.aborted) return;
        this.#parts.log.logger.warn(`the devices' own lists were not reloaded: ${causeOf(error)}`);
      });
    return this.#syncing;
  }

  async #compileAll(): Promise<void> {
    const { config, stateFolder } = this.#parts;
    const wanted = listsByChoice(config.snapshot, stateFolder);
    if (wanted.size + this.#byChoice.size === 0) return;
    const fingerprints = new Map<string, string>();
    for (const { path } of [...wanted.values()].flat()) fingerprints.set(path, await fingerprint(path));
    this.#fingerprints = fingerprints;
    const byChoice = new Map<string, ListsInForce>();
    for (const [key, lists] of wanted) byChoice.set(key, await this.#compile(key, lists));
    this.#byChoice = byChoice;
    this.#fingerprints = new Map([...fingerprints, ...[...byChoice.values()].flatMap(({ included }) => [...included])]);
    await this.#removeUnusedCaches();
  }

  async #compile(key: string, lists: readonly WantedList[]): Promise<ListsInForce> {
    const stateFolder = join(this.#cacheFolder, folderNameOf(key));
    const inForce = this.#byChoice.get(key) ?? new ListsInForce({ ...this.#parts, stateFolder }, this.#compiler);
    await inForce.use(lists.filter(({ url, path }) => url === undefined || this.#fingerprints.get(path) !== 'missing'));
    return inForce;
  }

  async #removeUnusedCaches(): Promise<void> {
    const inUse = [...this.#byChoice.keys()].map(folderNameOf);
    for (const name of await readdir(this.#cacheFolder).catch(() => [])) {
      if (!inUse.includes(name)) await rm(join(this.#cacheFolder, name), { recursive: true, force: true });
    }
  }
}
