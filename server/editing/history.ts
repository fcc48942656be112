import type { Diff, Version } from '../../shared/api/history.ts';
import { Queue } from '../../shared/queue.ts';
import type { Diagnostic } from '../../shared/syntax/diagnostics.ts';
import type { LiveConfig } from '../config/live-config.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { readSourceFile, type SourceFile } from '../config/source-files.ts';
import { ignoreStoreError, type Store } from '../store/store.ts';
import type { Sighting, StoredVersion } from '../store/versions.ts';
import { replaceableFilesOf, ruleFilesOf, uncreatedFilesOf } from './rule-files.ts';

/** While the database is out of use, versions wait in memory up to this size. */
const MAX_WAITING_BYTES = 32 * 2 ** 20;

/** Notes every version of every rule file, whoever wrote it. Reading rejects with StoreError. */
export class History {
  readonly #config: LiveConfig;
  readonly #store: Store;
  /** The newest text of each path. */
  readonly #seen = new Map<string, string>();
  #waiting: Sighting[] = [];
  readonly #queue = new Queue();

  constructor(config: LiveConfig, store: Store) {
    this.#config = config;
    this.#store = store;
    this.#noteLoaded(config.snapshot, 'while-stopped', '');
    config.on('change', (snapshot, _previous, reason) => {
      this.#inTurn(() => this.#noteLoaded(snapshot, reason === undefined ? 'by-hand' : 'saved', reason ?? ''));
      void this.flush();
    });
    // The new database needs a version to start from.
    store.on('setAside', () => {
      this.#inTurn(() => {
        for (const [path, text] of this.#seen) {
          if (this.#waiting.some((sighting) => sighting.path === path)) continue;
          this.#waiting.push({ path, text, origin: 'first', note: '', time: Date.now() });
        }
      });
    });
    config.on('rejected', (diagnostics) => {
      this.#inTurn(() => this.#noteRejected(diagnostics));
      void this.flush();
    });
  }

  /** Writes the versions that wait. What cannot be written waits on. */
  flush(): Promise<void> {
    return this.#inTurn(async () => {
      for (const sighting of [...this.#waiting]) {
        await this.#store.run('addVersion', sighting);
        this.#waiting.shift();
      }
    });
  }

  /** Makes sure that this text is the file's newest version, and gives its id; undefined where it has to wait. */
  async keep(file: SourceFile): Promise<number | undefined> {
    this.#inTurn(() => this.#note(file, 'by-hand', ''));
    await this.flush();
    if (this.#waiting.length > 0) return undefined;
    const sighting = { path: file.path, text: file.text, time: Date.now(), origin: 'by-hand', note: '' } as const;
    return this.#store.run('addVersion', sighting).catch(ignoreStoreError);
  }

  /** Newest first. `file` is a name or a path. */
  async list(file: string | undefined, limit: number): Promise<Version[]> {
    await this.flush();
    const files = replaceableFilesOf(this.#config.snapshot);
    const chosen = files.filter(({ name, path }) => file === undefined || file === name || file === path);
    const paths = chosen.map(({ path }) => path);
    return this.#store.run('listVersions', paths, limit);
  }

  diff(id: number, against: 'previous' | 'current'): Promise<Diff | undefined> {
    const paths = replaceableFilesOf(this.#config.snapshot).map(({ path }) => path);
    return this.#store.run('diffVersion', paths, id, against);
  }

  read(id: number): Promise<StoredVersion | undefined> {
    return this.#store.run('readVersion', id);
  }

  #noteLoaded(snapshot: Snapshot, origin: Version['origin'], note: string): void {
    for (const file of ruleFilesOf(snapshot)) this.#note(file, origin, note);
    // A file that was deleted is an empty version, so that the one before can be restored.
    for (const file of uncreatedFilesOf(snapshot)) if (this.#seen.has(file.path)) this.#note(file, origin, note);
  }

  /** No snapshot holds these texts, so they are read from disk. */
  async #noteRejected(diagnostics: readonly Diagnostic[]): Promise<void> {
    for (const { kind, path } of ruleFilesOf(this.#config.snapshot)) {
      const file = await readSourceFile(kind, path).catch(() => undefined);
      const error = diagnostics.find((each) => each.file === path && each.severity === 'error');
      if (file && error) this.#note(file, 'rejected', `Line ${error.line}: ${error.message}`);
      else if (file) this.#note(file, 'by-hand', '');
    }
  }

  #note({ path, text }: SourceFile, origin: Version['origin'], note: string): void {
    const isKnown = this.#seen.get(path) === text;
    // Also where it is equal, so that the copy of an older snapshot can go.
    this.#seen.set(path, text);
    if (isKnown) return;
    const waitingBytes = this.#waiting.reduce((sum, sighting) => sum + sighting.text.length, 0);
    // Without room, it takes the place of the file's last one.
    const replaced =
      waitingBytes > MAX_WAITING_BYTES ? this.#waiting.findLast((each) => each.path === path) : undefined;
    this.#waiting = this.#waiting.filter((sighting) => sighting !== replaced);
    this.#waiting.push({ path, text, origin, note, time: Date.now() });
  }

  /** Keeps the versions in the order in which they came. */
  #inTurn(work: () => void | Promise<void>): Promise<void> {
    return this.#queue.run(work).catch(ignoreStoreError);
  }
}
