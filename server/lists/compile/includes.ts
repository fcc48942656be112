// Finds what a list's `!#include` lines name. This is the one place that keeps them within bounds.

import { createHash } from 'node:crypto';
import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { causeOf } from '../../base/system-error.ts';
import { MAX_LIST_BYTES, readListFile, TOO_LARGE } from '../../config/list-file.ts';
import { fingerprintSync } from '../../config/source-files.ts';
import type { Skipped } from '../unusable-rule.ts';

/** An included file. */
export interface Part {
  /** Its URL or path, from which its own includes start. */
  readonly address: string;
  /** For people: its address from the list's folder on. */
  readonly name: string;
  readonly bytes: string;
  readonly depth: number;
}

/** An included file that was looked for. */
export interface SoughtPart extends Pick<Part, 'address'> {
  readonly path: string;
  readonly fingerprint: string;
  /** Why it could not be read. */
  readonly problem?: string;
}

type Location = Pick<Part, 'address' | 'name'> & Pick<SoughtPart, 'path'>;

const MAX_DEPTH = 4;
const MAX_PARTS = 64;

export function folderOfParts(pathOfCopy: string): string {
  return `${pathOfCopy}.parts`;
}

export function pathOfPart(pathOfCopy: string, url: string): string {
  return join(folderOfParts(pathOfCopy), createHash('sha256').update(url).digest('hex').slice(0, 24));
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The includes of one list: a local file at `path`, or the copy there of the list at `url`. */
export class Includes {
  readonly sought: SoughtPart[] = [];
  readonly #path: string;
  readonly #url: string | undefined;
  #size: number;

  constructor({ path, url }: { readonly path: string; readonly url?: string }, size: number) {
    this.#path = path;
    this.#url = url;
    this.#size = size;
  }

  /** `parent` is the part that holds the line, unless the list itself does. */
  open(written: string, parent: Part | undefined): Part | Skipped {
    const found = this.#url ? this.#locateRemote(written, this.#url, parent) : this.#locateLocal(written, parent);
    if (!found) return { skipped: `a list may include only files from its own ${this.#url ? 'server' : 'folder'}` };
    const { address, name, path } = found;
    const depth = (parent?.depth ?? 0) + 1;
    const isKnown = address === (this.#url ?? this.#path) || this.sought.some((part) => part.address === address);
    if (isKnown) return { skipped: 'that file is included already' };
    if (depth > MAX_DEPTH) return { skipped: `includes may be nested only ${MAX_DEPTH} deep` };
    if (this.sought.length >= MAX_PARTS) return { skipped: `a list may include only ${MAX_PARTS} files` };
    const tooLarge = { skipped: `with its included files ${TOO_LARGE}` };
    if (this.#size > MAX_LIST_BYTES) return tooLarge;
    const sought = { address, path, fingerprint: fingerprintSync(path) };
    try {
      if (this.#url && !existsSync(path)) throw new Error('it has not been downloaded');
      const bytes = readListFile(path);
      this.sought.push(sought);
      this.#size += bytes.length;
      return this.#size > MAX_LIST_BYTES ? tooLarge : { address, name, bytes, depth };
    } catch (error) {
      this.sought.push({ ...sought, problem: causeOf(error) });
      return { skipped: `the included file cannot be read: ${causeOf(error)}` };
    }
  }

  #locateRemote(written: string, listUrl: string, parent: Part | undefined): Location | undefined {
    const base = parent?.address ?? listUrl;
    if (!URL.canParse(written, base)) return undefined;
    const { origin, protocol, pathname, search } = new URL(written, base);
    const folder = new URL('.', listUrl);
    // A "blob:" URL has the origin of the one inside it.
    if (origin !== folder.origin || protocol !== folder.protocol) return undefined;
    const address = origin + pathname + search;
    const name = address.startsWith(folder.href) ? address.slice(folder.href.length) : pathname + search;
    return { address, name, path: pathOfPart(this.#path, address) };
  }

  #locateLocal(written: string, parent: Part | undefined): Location | undefined {
    const folder = dirname(this.#path);
    const path = resolve(dirname(parent?.address ?? this.#path), written);
    if (written.includes('://') || !isInside(folder, path)) return undefined;
    if (existsSync(path) && !isInside(realpathSync(folder), realpathSync(path))) return undefined;
    return { address: path, name: relative(folder, path), path };
  }
}
