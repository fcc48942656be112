import { copyFile, mkdir, rm, stat } from 'node:fs/promises';
import { capitalised } from '../../../shared/text/words.ts';
import { causeOf } from '../../base/system-error.ts';
import { MAX_LIST_BYTES, TOO_LARGE } from '../../config/list-file.ts';
import { folderOfParts, pathOfPart, type SoughtPart } from '../compile/includes.ts';
import type { ListCompiler } from '../compile/off-thread.ts';
import type { ListSummary } from '../compile/read-list.ts';
import { type Download, type Downloader, downloadList, type Server, type Validators } from './download.ts';

/** A download that is fit to replace the last good copy. */
export interface FreshCopy {
  readonly validators: Validators;
  readonly summary: ListSummary;
  readonly hasParts: boolean;
  /** Why one of the files that it includes is old or missing, as a sentence. */
  readonly problem: string | undefined;
}

export function asSentence(cause: string): string {
  return capitalised(cause.endsWith('.') ? cause : `${cause}.`);
}

function refusal(cause: string): Error {
  return new Error(`The reply was refused: ${cause}.`);
}

/** One attempt to download a list with all that it includes. */
export class CopyFetcher {
  readonly #downloader: Downloader;
  readonly #compiler: ListCompiler;
  readonly #download: Download;
  /** Where the last good copy is. */
  readonly #oldPath: string;
  readonly #asked = new Set<string>();
  /** By URL. */
  readonly #failures = new Map<string, string>();
  #partBytes = 0;

  constructor(downloader: Downloader, compiler: ListCompiler, download: Download, oldPath: string) {
    this.#downloader = downloader;
    this.#compiler = compiler;
    this.#download = download;
    this.#oldPath = oldPath;
  }

  /** Undefined where the old copy is current. Throws with a sentence for the user. */
  async fetch(): Promise<FreshCopy | undefined> {
    const reply = await downloadList(this.#downloader, this.#download);
    if (!reply) return undefined;
    const { url, destination: path } = this.#download;
    // Each reading tells which files the ones so far include. As if trusted, since the user may yet mark it so.
    for (;;) {
      const outcome = await this.#compiler.inspect({ path, url, name: url, isTrusted: true, blocksTunnels: false });
      if ('problem' in outcome) throw refusal(outcome.problem);
      const { summary, sought } = outcome;
      const wanted = sought.filter(({ address, problem }) => problem !== undefined && !this.#failures.has(address));
      for (const part of wanted) await this.#supply(part, reply.server);
      if (wanted.length > 0) continue;
      const [problem] = this.#failures.values();
      if (summary.network + summary.hiding > 0) {
        return { validators: reply.validators, summary, hasParts: sought.length > 0, problem };
      }
      if (problem) throw new Error(problem);
      throw refusal(summary.skipped === 0 ? 'it is empty' : 'it holds no rule that Privet can use');
    }
  }

  /** Downloads an included file or, failing that, takes the one of the last good copy. */
  async #supply({ address: url, path, problem = '' }: SoughtPart, server: Server): Promise<void> {
    const { destination, signal } = this.#download;
    signal.throwIfAborted();
    await mkdir(folderOfParts(destination), { recursive: true, mode: 0o700 });
    try {
      if (this.#asked.has(url)) throw refusal(problem);
      if (this.#partBytes > MAX_LIST_BYTES) throw new Error(`with the others ${TOO_LARGE}`);
      this.#asked.add(url);
      await downloadList(this.#downloader, { url, validators: {}, destination: path, signal, includedBy: server });
      this.#partBytes += (await stat(path)).size;
    } catch (error) {
      signal.throwIfAborted();
      this.#failures.set(url, `It includes ${url}, which was not updated. ${asSentence(causeOf(error))}`);
      await copyFile(pathOfPart(this.#oldPath, url), path).catch(() => rm(path, { force: true }));
    }
  }
}
