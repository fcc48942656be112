import { EventEmitter } from 'node:events';
import { Queue } from '../../shared/queue.ts';
import { type Diagnostic, describeDiagnostic, errorsIn } from '../../shared/syntax/diagnostics.ts';
import { writeAtomically } from '../base/atomic-write.ts';
import { causeOf } from '../base/system-error.ts';
import { encodeFile } from './encoding.ts';
import { type LoadResult, loadConfiguration } from './load.ts';
import type { Snapshot } from './snapshot.ts';
import { fingerprint, readSourceFile, type SourceFile } from './source-files.ts';
import { type FileEdit, findUnsafeEdits } from './unsafe-edits.ts';
import { watchFiles } from './watcher.ts';

/** Nothing was written, and the rules in force are as they were. */
export class SaveError extends Error {
  readonly kind: 'conflict' | 'invalid' | 'unwritable';
  readonly diagnostics: readonly Diagnostic[];

  constructor(kind: SaveError['kind'], message: string, diagnostics: readonly Diagnostic[] = []) {
    super(message);
    this.kind = kind;
    this.diagnostics = diagnostics;
  }
}

interface Events {
  /** `reason` says in a few words what was saved; it is undefined for a change made outside Privet. */
  change: [snapshot: Snapshot, previous: Snapshot, reason: string | undefined];
  rejected: [diagnostics: readonly Diagnostic[]];
}

/** Keeps the current snapshot in step with the files, and is the one way to write them. */
export class LiveConfig extends EventEmitter<Events> {
  #snapshot: Snapshot;
  #lastLoad: LoadResult;
  readonly #queue = new Queue();

  constructor(snapshot: Snapshot, load: LoadResult) {
    super();
    this.#snapshot = snapshot;
    this.#lastLoad = load;
  }

  get snapshot(): Snapshot {
    return this.#snapshot;
  }

  /** What is wrong with the files as they are on disk. With an error among them, `snapshot` is the last good one. */
  get diagnostics(): readonly Diagnostic[] {
    return this.#lastLoad.diagnostics;
  }

  watch(signal: AbortSignal): Promise<void> {
    return watchFiles(
      () => this.#lastLoad.fingerprints,
      () => this.reload(),
      signal,
    );
  }

  reload(): Promise<void> {
    return this.#queue.run(async () => this.#publish(await this.preview(), undefined));
  }

  /** Loads the files as they would be after the edits, without writing or publishing anything. */
  preview(edits: readonly FileEdit[] = []): Promise<LoadResult> {
    const drafts = new Map(edits.map(({ base, text }) => [base.path, text]));
    return loadConfiguration(this.#snapshot.configPath, { drafts, previous: this.#snapshot });
  }

  /** Validates, writes atomically and publishes, so the next request sees the edit. Throws SaveError. */
  save(edits: readonly FileEdit[], reason: string): Promise<Snapshot> {
    return this.#queue.run(async () => {
      const refusals = findUnsafeEdits(this.#snapshot, edits);
      if (refusals.length > 0) throw invalidEdit(refusals);
      const load = await this.preview(edits);
      if (!load.snapshot) throw invalidEdit(load.diagnostics);
      for (const { base } of edits) await requireUnchanged(base);
      await writeAll(edits);
      const fingerprints = new Map(load.fingerprints);
      for (const { base } of edits) fingerprints.set(base.path, await fingerprint(base.path));
      this.#publish({ ...load, fingerprints }, reason);
      return load.snapshot;
    });
  }

  #publish(load: LoadResult, reason: string | undefined): void {
    this.#lastLoad = load;
    if (!load.snapshot) {
      this.emit('rejected', load.diagnostics);
      return;
    }
    const previous = this.#snapshot;
    this.#snapshot = load.snapshot;
    this.emit('change', load.snapshot, previous, reason);
  }
}

function invalidEdit(diagnostics: readonly Diagnostic[]): SaveError {
  const errors = errorsIn(diagnostics);
  return new SaveError('invalid', `Nothing was saved. ${errors[0] ? describeDiagnostic(errors[0]) : ''}`, errors);
}

async function requireUnchanged({ kind, path, name, text }: SourceFile): Promise<void> {
  const onDisk = await readSourceFile(kind, path).catch(() => undefined);
  if (onDisk?.text !== text) throw new SaveError('conflict', `${name} has changed on disk. Nothing was saved.`);
}

/** Where one file cannot be written, those before it are put back. */
async function writeAll(edits: readonly FileEdit[]): Promise<void> {
  const written: SourceFile[] = [];
  for (const { base, text } of edits) {
    try {
      await writeAtomically(base.path, encodeFile({ text, encoding: base.encoding }));
      written.push(base);
    } catch (error) {
      for (const file of written) await writeAtomically(file.path, encodeFile(file));
      throw new SaveError('unwritable', `Cannot write ${base.path}: ${causeOf(error)}. Nothing was saved.`);
    }
  }
}
