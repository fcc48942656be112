import type { Database } from 'better-sqlite3';

/** The format version is the number of these that have run. Add new ones at the end; never edit a released one. */
const MIGRATIONS: readonly string[] = [
  `
  -- One for each main configuration that uses this state folder.
  CREATE TABLE profiles (id INTEGER PRIMARY KEY, config_path TEXT NOT NULL UNIQUE, retention_days INTEGER NOT NULL);
  CREATE TABLE counts (
    profile INTEGER NOT NULL, time INTEGER NOT NULL, requests INTEGER NOT NULL, blocked INTEGER NOT NULL,
    PRIMARY KEY (profile, time)
  ) WITHOUT ROWID;
  CREATE TABLE tallies (
    profile INTEGER NOT NULL, time INTEGER NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL, place TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (profile, time, kind, name, place)
  ) WITHOUT ROWID;
  -- An id is the time in microseconds.
  CREATE TABLE requests (
    profile INTEGER NOT NULL, id INTEGER NOT NULL, client TEXT NOT NULL, host TEXT NOT NULL, verdict TEXT NOT NULL,
    rule TEXT, json TEXT NOT NULL,
    PRIMARY KEY (profile, id)
  ) WITHOUT ROWID;
  CREATE TABLE contents (hash TEXT PRIMARY KEY, deflated BLOB NOT NULL);
  CREATE TABLE versions (
    id INTEGER PRIMARY KEY AUTOINCREMENT, path TEXT NOT NULL, time INTEGER NOT NULL, origin TEXT NOT NULL,
    note TEXT NOT NULL, added INTEGER NOT NULL, removed INTEGER NOT NULL, hash TEXT NOT NULL
  );
  CREATE INDEX versions_by_path ON versions (path, id);
  `,
];

/** Throws where a later Privet wrote the database, before anything in it is touched. */
export function knownFormatOf(database: Database): number {
  const version = Number(database.pragma('user_version', { simple: true }));
  if (version > MIGRATIONS.length) {
    throw new Error(`it has format ${version}, from a later version of Privet, and is left alone`);
  }
  return version;
}

export function migrate(database: Database): void {
  if (knownFormatOf(database) === MIGRATIONS.length) return;
  const upgrade = database.transaction(() => {
    // Read again under the lock: another Privet may have just done it.
    for (const migration of MIGRATIONS.slice(knownFormatOf(database))) database.exec(migration);
    database.pragma(`user_version = ${MIGRATIONS.length}`);
  });
  upgrade.immediate();
}
