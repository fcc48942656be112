import { type Stats, statSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { type DecodedFile, decodeFile } from './encoding.ts';

export type FileKind = 'config' | 'actions' | 'filter' | 'trust' | 'list' | 'devices';

export interface SourceFile extends DecodedFile {
  readonly kind: FileKind;
  /** Absolute; the `file` of every rule and diagnostic from it. */
  readonly path: string;
  readonly name: string;
}

/** Texts that stand in for files on disk, by path. */
export type Drafts = ReadonlyMap<string, string>;

const MAX_FILE_MEGABYTES = 256;

function fingerprintOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'missing';
}

/** Changes whenever the file does, also when it is replaced, removed or its symlink is swapped. */
export async function fingerprint(path: string): Promise<string> {
  return fingerprintOf(await stat(path).catch(() => undefined));
}

/** It blocks, so it is for a worker. */
export function fingerprintSync(path: string): string {
  try {
    return fingerprintOf(statSync(path));
  } catch {
    return fingerprintOf(undefined);
  }
}

function emptyFile(kind: FileKind, path: string): SourceFile {
  return { kind, path, name: basename(path), text: '', encoding: 'bytes' };
}

/** A user.list or user.devices that is missing reads as empty, so that the first save creates it. */
export async function readSourceFile(kind: FileKind, path: string): Promise<SourceFile> {
  const isOptional = kind === 'list' || kind === 'devices';
  if (isOptional && (await fingerprint(path)) === 'missing') return emptyFile(kind, path);
  const stats = await stat(path);
  if (stats.isDirectory()) throw new Error('it is a folder');
  if (stats.size > MAX_FILE_MEGABYTES * 2 ** 20) throw new Error(`it is larger than ${MAX_FILE_MEGABYTES} MB`);
  return { kind, path, name: basename(path), ...decodeFile(await readFile(path)) };
}

/** Reads the files of one load, and remembers how each path that it looked at stood. */
export class SourceReader {
  readonly files: SourceFile[] = [];
  readonly fingerprints = new Map<string, string>();
  readonly #drafts: Drafts;

  constructor(drafts: Drafts) {
    this.#drafts = drafts;
  }

  /** The first of the paths that is a file; failing that, the first, so that reading it tells what is wrong. */
  async locate(candidates: readonly [string, ...string[]]): Promise<string> {
    for (const path of candidates) {
      this.fingerprints.set(path, await fingerprint(path));
      const stats = await stat(path).catch(() => undefined);
      if (stats && !stats.isDirectory()) return path;
    }
    return candidates[0];
  }

  async read(kind: FileKind, path: string): Promise<SourceFile> {
    // Taken first: a change while the file is read then shows as a change.
    this.fingerprints.set(path, await fingerprint(path));
    const onDisk = await readSourceFile(kind, path);
    const file = { ...onDisk, text: this.#drafts.get(path) ?? onDisk.text };
    if (this.#drafts.has(path) || this.fingerprints.get(path) !== 'missing') this.files.push(file);
    return file;
  }
}
