import { existsSync, mkdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { errorCode } from '../base/system-error.ts';
import { knownFormatOf, migrate } from './migrations.ts';

/** Only the store's own thread waits. */
const BUSY_MILLISECONDS = 500;

function isDamage(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(error) ?? '') || /no such table/.test(String(error));
}

function inodeOf(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.ino;
}

function connect(path: string): Database {
  try {
    return new Sqlite(path, { timeout: BUSY_MILLISECONDS });
  } catch (error) {
    // The library's own message lists a dozen places where it looked for its binary.
    if (error instanceof Error && 'tries' in error) throw new Error('SQLite is not built');
    throw error;
  }
}

function prepare(database: Database): void {
  if (knownFormatOf(database) === 0) database.pragma('auto_vacuum = INCREMENTAL');
  database.pragma('journal_mode = WAL');
  database.pragma('synchronous = NORMAL');
  database.pragma('journal_size_limit = 4000000');
  database.pragma('cache_size = -2000');
  // What expires is overwritten, and no copy of it goes to a temporary folder.
  database.pragma('secure_delete = ON');
  database.pragma('temp_store = MEMORY');
}

/** The SQLite file, opened when it is needed and again after it was damaged, moved or removed. */
export class DatabaseFile {
  readonly #path: string;
  readonly #onSetAside: (path: string) => void;
  #database: Database | undefined;
  #inode: number | undefined;

  constructor(path: string, onSetAside: (path: string) => void) {
    this.#path = path;
    this.#onSetAside = onSetAside;
  }

  /** Where the work finds the file damaged, it runs again on a new one. */
  use<Result>(work: (database: Database) => Result): Result {
    try {
      return work(this.#open());
    } catch (error) {
      if (isDamage(error)) this.#setAside();
      this.close();
      if (!isDamage(error)) throw error;
      return work(this.#open());
    }
  }

  close(): void {
    this.#database?.close();
    this.#database = undefined;
  }

  #open(): Database {
    if (inodeOf(this.#path) !== this.#inode) this.close();
    if (!this.#database) {
      mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
      // SQLite would make it readable for everyone.
      writeFileSync(this.#path, '', { flag: 'a', mode: 0o600 });
      this.#inode = inodeOf(this.#path);
      this.#database = connect(this.#path);
      prepare(this.#database);
    }
    migrate(this.#database);
    return this.#database;
  }

  #setAside(): void {
    // Another Privet has already replaced it.
    if (inodeOf(this.#path) !== this.#inode) return;
    const aside = `${this.#path}.damaged-${new Date().toISOString().replace(/\D/g, '')}`;
    for (const suffix of ['-wal', '-shm', '']) {
      if (existsSync(this.#path + suffix)) renameSync(this.#path + suffix, aside + suffix);
    }
    this.#onSetAside(aside);
  }
}
