import { createHash } from 'node:crypto';
import { access, mkdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { writePrivateFile } from '../../base/atomic-write.ts';
import { causeOf } from '../../base/system-error.ts';
import { folderOfParts } from '../compile/includes.ts';
import type { ListCompiler } from '../compile/off-thread.ts';
import type { Downloader, Validators } from './download.ts';
import { asSentence, CopyFetcher } from './fetch-copy.ts';
import { type History, nextCheckAt } from './schedule.ts';

/** Stored beside the copy. */
interface CopyFacts extends Validators, Pick<History, 'checkedAt' | 'expiresInHours'> {
  readonly title?: string;
  readonly hasParts?: boolean;
}

const DEADLINE_MINUTES = 5;
const CANCELLED = new Error('The download was cancelled.');

/** Rejects when the signal aborts, also while the work is at a step that cannot be cut short. */
function until<Result>(signal: AbortSignal, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason), { once: true });
    work.then(resolve, reject);
  });
}

function removeParts(path: string): Promise<void> {
  return rm(folderOfParts(path), { recursive: true, force: true });
}

export function pathOfCopy(url: string, stateFolder: string): string {
  const name = createHash('sha256').update(url).digest('hex').slice(0, 24);
  return join(stateFolder, 'lists', `${name}.list`);
}

/** A list at a URL, and its last good copy in the state folder. */
export class RemoteList {
  readonly url: string;
  /** Where the copy is, once there is one. */
  readonly path: string;
  /** Why the last attempt failed, as a sentence. */
  problem: string | undefined;
  readonly #downloader: Downloader;
  readonly #compiler: ListCompiler;
  #facts: CopyFacts = {};
  #failures: History['failures'];
  #attempt: AbortController | undefined;

  constructor(url: string, stateFolder: string, downloader: Downloader, compiler: ListCompiler) {
    this.url = url;
    this.path = pathOfCopy(url, stateFolder);
    this.#downloader = downloader;
    this.#compiler = compiler;
  }

  get facts(): CopyFacts {
    return this.#facts;
  }

  nextCheckAt(now: number): number {
    return nextCheckAt({ ...this.#facts, failures: this.#failures }, now);
  }

  /** Reads what an earlier run left. Facts that are missing or damaged only make the next download come at once. */
  async restore(): Promise<void> {
    try {
      await access(this.path);
      const facts: CopyFacts = JSON.parse(await readFile(`${this.path}.json`, 'utf8'));
      if (typeof facts.checkedAt === 'number') this.#facts = facts;
    } catch {
      this.#facts = {};
    }
  }

  /** For a copy that is gone or damaged: its server must not be asked whether it is still current. */
  distrustCopy(): void {
    this.#facts = { title: this.#facts.title };
  }

  /** Asks for a newer copy. It never rejects: a failure leaves the old copy, and sets `problem`. */
  async update(): Promise<void> {
    const attempt = new AbortController();
    this.#attempt = attempt;
    const tooSlow = (): void => attempt.abort(new Error(`The download took over ${DEADLINE_MINUTES} minutes.`));
    const deadline = setTimeout(tooSlow, DEADLINE_MINUTES * 60_000).unref();
    const destination = `${this.path}.${process.pid}.part`;
    try {
      await until(attempt.signal, this.#replaceCopy(destination, attempt.signal));
      this.problem = undefined;
      this.#failures = undefined;
    } catch (error) {
      if (error === CANCELLED) return;
      this.problem = asSentence(causeOf(error));
      this.#failures = { count: (this.#failures?.count ?? 0) + 1, lastAt: Date.now() };
    } finally {
      clearTimeout(deadline);
      await Promise.allSettled([rm(destination), removeParts(destination)]);
    }
  }

  cancel(): void {
    this.#attempt?.abort(CANCELLED);
  }

  async remove(): Promise<void> {
    this.cancel();
    await Promise.allSettled([rm(this.path), rm(`${this.path}.json`), removeParts(this.path)]);
  }

  async #replaceCopy(destination: string, signal: AbortSignal): Promise<void> {
    const folder = dirname(this.path);
    await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
      throw new Error(`Cannot make the folder ${folder}: ${causeOf(error)}.`);
    });
    await access(this.path).catch(() => this.distrustCopy());
    // That the list is current says nothing of the files that it includes.
    const validators = this.#facts.hasParts === false ? this.#facts : {};
    const download = { url: this.url, validators, destination, signal };
    const fresh = await new CopyFetcher(this.#downloader, this.#compiler, download, this.path).fetch();
    if (fresh) {
      signal.throwIfAborted();
      await removeParts(this.path);
      if (fresh.hasParts) await rename(folderOfParts(destination), folderOfParts(this.path));
      await rename(destination, this.path);
      const { title, expiresInHours } = fresh.summary;
      this.#facts = { ...fresh.validators, title, expiresInHours, hasParts: fresh.hasParts };
    }
    this.#facts = { ...this.#facts, checkedAt: Date.now() };
    await writePrivateFile(`${this.path}.json`, JSON.stringify(this.#facts));
    // The rest is in force, but the attempt counts as failed, so that the next comes soon.
    if (fresh?.problem) throw new Error(fresh.problem);
  }
}
