import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RegexGuard } from '../../shared/rules/regex-guard.ts';
import type { Log } from '../base/log.ts';
import { causeOf } from '../base/system-error.ts';
import { fingerprint } from '../config/source-files.ts';
import type { CompiledLists, ListFile, ListOutcome } from './compile/compile-lists.ts';
import { readCompiled, writeCompiled } from './compile/compiled-cache.ts';
import type { ListCompiler } from './compile/off-thread.ts';
import { ListMatcher } from './match/list-matcher.ts';

export interface CompilingParts {
  readonly stateFolder: string;
  readonly version: string;
  readonly guard: RegexGuard;
  readonly log: Log;
}

/** Changes with the files and their marks, and with the installed program, which may compile them differently. */
async function keyOf(files: readonly ListFile[], version: string): Promise<string> {
  const onDisk = files.filter(({ ownRules }) => ownRules === undefined);
  const paths = [fileURLToPath(import.meta.url), ...onDisk.map(({ path }) => path)];
  const inputs = JSON.stringify([version, files, await Promise.all(paths.map(fingerprint))]);
  return createHash('sha256').update(inputs).digest('hex');
}

/** How the files that local lists include stood when they were read. Those of a download change only with its copy. */
function includedBy(files: readonly ListFile[], outcomes: readonly ListOutcome[]): Map<string, string> {
  const sought = outcomes.flatMap((outcome, at) => ('sought' in outcome && !files[at]?.url ? outcome.sought : []));
  return new Map(sought.map((part) => [part.path, part.fingerprint]));
}

async function areUnchanged(fingerprints: ReadonlyMap<string, string>): Promise<boolean> {
  const now = await Promise.all([...fingerprints.keys()].map(fingerprint));
  return [...fingerprints.values()].every((known, at) => known === now[at]);
}

/** Turns a set of list files into one matcher, and compiles only when they have changed. */
export class ListsInForce {
  matcher: ListMatcher | undefined;
  /** How each file fared, by its path. */
  outcomes: ReadonlyMap<string, ListOutcome> = new Map();
  /** The fingerprints of the files that local lists include, by path. */
  included: ReadonlyMap<string, string> = new Map();
  readonly #parts: CompilingParts;
  readonly #compiler: ListCompiler;
  readonly #cachePath: string;
  #key: string | undefined;

  constructor(parts: CompilingParts, compiler: ListCompiler) {
    this.#parts = parts;
    this.#compiler = compiler;
    this.#cachePath = join(parts.stateFolder, 'lists', 'compiled');
  }

  /** Tells whether anything changed. One call at a time; the old matcher serves until the new one is ready. */
  async use(files: readonly ListFile[]): Promise<boolean> {
    const key = await keyOf(files, this.#parts.version);
    if (key === this.#key && (await areUnchanged(this.included))) return false;
    // Else a compilation that fails would be tried again and again.
    this.included = new Map();
    const isStarting = this.#key === undefined;
    this.#key = '';
    if (files.length === 0) {
      this.matcher = undefined;
      this.outcomes = new Map();
    } else if (!isStarting || !(await this.#adoptCached(files, key))) {
      const compiled = await this.#compiler.compile(files);
      await this.#adopt(files, compiled);
      await writeCompiled(this.#cachePath, key, compiled).catch((error: unknown) => {
        this.#parts.log.logger.warn(`cannot write ${this.#cachePath}: ${causeOf(error)}`);
      });
    }
    this.#key = key;
    return true;
  }

  async #adoptCached(files: readonly ListFile[], key: string): Promise<boolean> {
    try {
      const cached = await readCompiled(this.#cachePath, key);
      if (!cached || !(await areUnchanged(includedBy(files, cached.outcomes)))) return false;
      await this.#adopt(files, cached);
      return true;
    } catch {
      return false;
    }
  }

  async #adopt(files: readonly ListFile[], compiled: CompiledLists): Promise<void> {
    const { outcomes, names } = compiled;
    this.matcher = await ListMatcher.load(compiled, names, this.#parts.guard);
    this.outcomes = new Map(outcomes.map((outcome, at) => [files[at]?.path ?? '', outcome]));
    this.included = includedBy(files, outcomes);
  }
}
