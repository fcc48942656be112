import { createHmac, randomBytes } from 'node:crypto';
import type { Saved, ShownSettings } from '../../../shared/api/settings.ts';
import { errorsIn } from '../../../shared/syntax/diagnostics.ts';
import { mergeTexts } from '../../../shared/syntax/edit/merge.ts';
import { EditError } from '../../../shared/syntax/edit/raw-lines.ts';
import { changesNetwork, requireOnlySettingsChanged } from '../../../shared/syntax/edit/settings/writable.ts';
import { type LiveConfig, SaveError } from '../../config/live-config.ts';
import type { SourceFile } from '../../config/source-files.ts';
import type { OwnAddresses } from '../../http/own-addresses.ts';
import { ListenError, type Listeners } from '../../listen/listeners.ts';
import { type Asker, requireSafeNetwork } from './network-checks.ts';

const MAX_UNDOABLE = 20;

interface Parts {
  readonly config: LiveConfig;
  readonly listeners: Pick<Listeners, 'tryOut' | 'addresses'>;
  readonly ownAddresses: OwnAddresses;
  /** Ends the connections of clients that are no longer let in. */
  dropShutOut(): void;
}

export type TakeBack = () => Promise<void>;

interface SettingsEdit {
  /** The new main configuration. */
  readonly text: string;
  /** It is logged and shown, so it holds no password. */
  readonly summary: string;
  /** Runs once all checks have passed, and gives a way to take it back should the file not be saved. */
  readonly alongside?: () => Promise<TakeBack>;
}

type Change = ShownSettings['changes'][number] & { readonly before: string; readonly after: string };

/**
 * Saves edits to the settings in the main configuration, and takes them back. That file holds passwords, so its
 * earlier texts are kept in memory only. Callers make one edit at a time. Throws EditError and SaveError.
 */
export class SettingsEditor {
  readonly #parts: Parts;
  readonly #revisionKey = randomBytes(32);
  #changes: Change[] = [];
  /** It starts from the time, so that a page from before a restart cannot undo another change. */
  #lastId = Date.now();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** The main configuration in force. */
  get file(): SourceFile {
    const [file] = this.#parts.config.snapshot.files;
    if (!file) throw new Error('a snapshot lacks its main configuration');
    return file;
  }

  /** Keyed, since a plain hash of the file would let its reader test guesses at a password. */
  get revision(): string {
    return createHmac('sha256', this.#revisionKey).update(this.file.text).digest('hex').slice(0, 24);
  }

  get changes(): ShownSettings['changes'] {
    return this.#changes.map(({ id, time, summary }) => ({ id, time, summary }));
  }

  async save(edit: SettingsEdit, asker: Asker): Promise<Saved> {
    const { summary, text: after } = edit;
    const before = this.file.text;
    await this.#apply(edit, asker);
    if (after === before) return { summary };
    const id = ++this.#lastId;
    this.#changes = [{ id, time: Date.now(), summary, before, after }, ...this.#changes].slice(0, MAX_UNDOABLE);
    return { summary, undoId: id };
  }

  /** Later edits to other lines stay. It passes the same checks as any edit. */
  async undo(id: number, asker: Asker): Promise<Saved> {
    const change = this.#changes.find((each) => each.id === id);
    if (!change) throw new SaveError('conflict', 'That change can no longer be undone.');
    const { text, overlaps } = mergeTexts(change.after, this.file.text, change.before);
    if (overlaps > 0) throw new SaveError('conflict', 'Its lines have changed since. Undo the later changes first.');
    const summary = `Undone: ${change.summary}`;
    await this.#apply({ text, summary }, asker);
    this.#changes = this.#changes.filter((each) => each !== change);
    return { summary };
  }

  async #apply(edit: SettingsEdit, asker: Asker): Promise<void> {
    const { config, listeners, ownAddresses, dropShutOut } = this.#parts;
    const base = this.file;
    const { text } = edit;
    requireOnlySettingsChanged(base.text, text);
    const commit = (): Promise<void> => this.#commit(base, edit);
    if (!changesNetwork(base.text, text)) return commit();

    const { snapshot: next, diagnostics } = await config.preview([{ base, text }]);
    if (!next) {
      const errors = errorsIn(diagnostics);
      throw new SaveError('invalid', 'Nothing was saved, because the files have errors.', errors);
    }
    requireSafeNetwork(next, text, asker);
    try {
      await listeners.tryOut(next.settings, commit);
    } catch (error) {
      throw error instanceof ListenError ? new EditError(`Privet ${error.message}.`) : error;
    } finally {
      ownAddresses.listening = listeners.addresses;
    }
    dropShutOut();
  }

  async #commit(base: SourceFile, { text, summary, alongside }: SettingsEdit): Promise<void> {
    const takeBack = await alongside?.();
    try {
      if (text !== base.text) await this.#parts.config.save([{ base, text }], summary);
    } catch (error) {
      await takeBack?.();
      throw error;
    }
  }
}
