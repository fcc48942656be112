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

/** Changes with the files, and with the installed program, which may compile them differently. */
async function keyOf(files: readonly ListFile[], version: string): Promise<string> {
  const paths = [fileURLToPath(import.meta.url), ...files.map(({ path }) => path)];
  return JSON.stringify([version, files, await Promise.all(paths.map(fingerprint))]);
}

/** Turns a set of list files into one matcher, and compiles only when they have changed. */
export class ListsInForce {
  matcher: ListMatcher | undefined;
  /** How each file fared, by its path. */
  outcomes: ReadonlyMap<string, ListOutcome> = new Map();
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
    if (key === this.#key) return false;
    if (files.length === 0) {
      this.matcher = undefined;
      this.outcomes = new Map();
    } else if (this.#key !== undefined || !(await this.#adoptCached(files, key))) {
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
      if (cached) await this.#adopt(files, cached);
      return cached !== undefined;
    } catch {
      return false;
    }
  }

  async #adopt(files: readonly ListFile[], compiled: CompiledLists): Promise<void> {
    const { outcomes } = compiled;
    const names = outcomes.map(
      (outcome, at) => ('summary' in outcome && outcome.summary.title) || (files[at]?.name ?? ''),
    );
    this.matcher = await ListMatcher.load(compiled, names, this.#parts.guard);
    this.outcomes = new Map(outcomes.map((outcome, at) => [files[at]?.path ?? '', outcome]));
  }
}
