import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { findRuleFile, type RuleFile } from '../../../../shared/api/editor.ts';
import { ITEMS_PER_STEP, type Steps } from '../../../../shared/steps.ts';
import { hasErrors, Reporter } from '../../../../shared/syntax/diagnostics.ts';
import { parseMainConfig } from '../../../../shared/syntax/main-config.ts';
import { runPolitely } from '../../../base/run-politely.ts';
import { causeOf } from '../../../base/system-error.ts';
import type { LiveConfig } from '../../../config/live-config.ts';
import { filesOfKind } from '../../../config/snapshot.ts';
import { fingerprint, readSourceFile, type SourceFile } from '../../../config/source-files.ts';
import { uncreatedFilesOf } from '../../../editing/rule-files.ts';
import { ApiError } from '../../visit/api-error.ts';

type NamedFile = Omit<RuleFile, 'version'>;

interface PagedFile {
  readonly version: string;
  readonly text: string;
  readonly starts: readonly number[];
}

const KEEP_PAGED_MILLISECONDS = 10_000;

export function versionOf(text: string): string {
  return createHash('sha256').update(text, 'latin1').digest('base64url').slice(0, 22);
}

/** Where each line starts, and lastly where the text ends. */
function* findLineStarts(text: string): Steps<number[]> {
  const starts = [0];
  for (const { 0: lineEnd, index } of text.matchAll(/\r\n|\r|\n/g)) {
    starts.push(index + lineEnd.length);
    if (starts.length % ITEMS_PER_STEP === 0) yield;
  }
  if (starts.at(-1) !== text.length) starts.push(text.length);
  return starts;
}

/** The files that the editor may open. They are read from disk, since the snapshot lags behind one that is broken. */
export class RuleFiles {
  readonly #config: LiveConfig;
  readonly #versions = new Map<string, { fingerprint: string; version: string }>();
  /** The pages of one file are asked for in a row, so it is kept for a moment. */
  #lastPaged: PagedFile | undefined;

  constructor(config: LiveConfig) {
    this.#config = config;
  }

  async list(): Promise<NamedFile[]> {
    const { snapshot } = this.#config;
    const loaded = (['actions', 'filter', 'list', 'devices'] as const).flatMap((kind) =>
      filesOfKind(snapshot, kind).map(({ name, path }) => ({ kind, name, path })),
    );
    const all = [...loaded, ...(await this.#namedButNeverLoaded())];
    return all.filter(
      ({ path }, index) => path !== snapshot.configPath && all.findIndex((file) => file.path === path) === index,
    );
  }

  /** user.list and user.devices, for as long as they are missing. */
  uncreated(): NamedFile[] {
    return uncreatedFilesOf(this.#config.snapshot).map(({ kind, name, path }) => ({
      kind: kind === 'list' ? kind : 'devices',
      name,
      path,
    }));
  }

  async find(wanted: string): Promise<NamedFile> {
    const file =
      findRuleFile(await this.list(), wanted) ??
      this.uncreated().find(({ name, path }) => wanted === name || wanted === path);
    if (!file) throw new ApiError(404, `The configuration names no actions or filter file "${wanted}".`);
    return file;
  }

  async read({ kind, path }: NamedFile): Promise<SourceFile> {
    try {
      return await readSourceFile(kind, path);
    } catch (error) {
      throw new ApiError(404, `Cannot read ${path}: ${causeOf(error)}.`);
    }
  }

  /** Undefined where the file cannot be read. Open editors ask every few seconds, so it is read only when it changed. */
  async version(file: NamedFile): Promise<string | undefined> {
    const current = await fingerprint(file.path);
    const known = this.#versions.get(file.path);
    if (known?.fingerprint === current) return known.version;
    const source = await this.read(file).catch(() => undefined);
    if (!source) return undefined;
    const version = versionOf(source.text);
    this.#versions.set(file.path, { fingerprint: current, version });
    return version;
  }

  async page(
    file: NamedFile,
    from: number,
    count: number,
  ): Promise<{ version: string; totalLines: number; text: string }> {
    const current = await this.version(file);
    const known = this.#lastPaged?.version === current ? this.#lastPaged : undefined;
    const { version, text, starts } = known ?? (await this.#readForPaging(file));
    const page = text.slice(starts[from - 1] ?? text.length, starts[from - 1 + count]);
    return { version, totalLines: starts.length - 1, text: page };
  }

  async #readForPaging(file: NamedFile): Promise<PagedFile> {
    const { text } = await this.read(file);
    const paged = { version: versionOf(text), text, starts: await runPolitely(findLineStarts(text)) };
    this.#lastPaged = paged;
    setTimeout(() => {
      if (this.#lastPaged === paged) this.#lastPaged = undefined;
    }, KEEP_PAGED_MILLISECONDS).unref();
    return paged;
  }

  /** A file that had an error when it was added to the configuration is in no snapshot yet. */
  async #namedButNeverLoaded(): Promise<NamedFile[]> {
    const { diagnostics, snapshot } = this.#config;
    if (!hasErrors(diagnostics)) return [];
    const main = await readSourceFile('config', snapshot.configPath).catch(() => undefined);
    const { actionsFiles } = parseMainConfig(main?.text ?? '', new Reporter(snapshot.configPath));
    const names = actionsFiles.flatMap(({ value }) => [basename(value), `${basename(value)}.action`]);
    return [...new Set(diagnostics.map(({ file }) => file))]
      .filter((path) => names.includes(basename(path)))
      .map((path) => ({ kind: 'actions', name: basename(path), path }));
  }
}
