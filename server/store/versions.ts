// The tables of the rule files' history. A text that comes back is stored once.
import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import type { Diff, Version } from '../../shared/api/history.ts';
import { diffLines } from '../../shared/syntax/line-diff.ts';

export interface Sighting extends Pick<Version, 'path' | 'time' | 'origin' | 'note'> {
  readonly text: string;
}

export interface StoredVersion {
  readonly id: number;
  readonly path: string;
  readonly text: string;
}

const MAX_VERSIONS_PER_FILE = 1000;
const MAX_BYTES = 64 * 2 ** 20;

function readOne(database: Database, condition: string, ...values: unknown[]): StoredVersion | undefined {
  const select = `SELECT id, path, deflated FROM versions JOIN contents USING (hash)
    WHERE ${condition} ORDER BY id DESC LIMIT 1`;
  const found = database.prepare<unknown[], { id: number; path: string; deflated: Buffer }>(select).get(...values);
  return found && { id: found.id, path: found.path, text: inflateSync(found.deflated).toString('latin1') };
}

export function readVersion(database: Database, id: number): StoredVersion | undefined {
  return readOne(database, 'id = ?', id);
}

/** Over the size limit, the file that takes most room loses its oldest version; each keeps its last two. */
function pruneVersions(database: Database, path: string, maxBytes: number): void {
  const dropSurplus = `DELETE FROM versions
    WHERE id IN (SELECT id FROM versions WHERE path = ? ORDER BY id DESC LIMIT -1 OFFSET ${MAX_VERSIONS_PER_FILE})`;
  database.prepare(dropSurplus).run(path);
  const dropUnused = database.prepare('DELETE FROM contents WHERE hash NOT IN (SELECT hash FROM versions)');
  const size = database.prepare('SELECT total(length(deflated)) FROM contents').pluck();
  const dropOldest = database.prepare(`DELETE FROM versions WHERE id = (
    SELECT min(id) FROM versions JOIN contents USING (hash)
    GROUP BY path HAVING count(*) > 2 ORDER BY total(length(deflated)) DESC LIMIT 1)`);
  do dropUnused.run();
  while (Number(size.get()) > maxBytes && dropOldest.run().changes > 0);
}

/** Adds a version unless the file's newest has this text, and gives the id of the one that has. */
export function addVersion(database: Database, sighting: Sighting, maxBytes: number = MAX_BYTES): number {
  const { path, time, note, text } = sighting;
  const add = database.transaction((): number => {
    const previous = readOne(database, 'path = ?', path);
    if (previous?.text === text) return previous.id;
    const { added, removed } = previous ? diffLines(previous.text, text) : { added: 0, removed: 0 };
    const origin = previous || sighting.origin === 'rejected' ? sighting.origin : 'first';
    const bytes = Buffer.from(text, 'latin1');
    const hash = createHash('sha256').update(bytes).digest('hex');
    database.prepare('INSERT OR IGNORE INTO contents VALUES (?, ?)').run(hash, deflateSync(bytes));
    const insert = database.prepare('INSERT INTO versions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)');
    const { lastInsertRowid } = insert.run(path, time, origin, note, added, removed, hash);
    pruneVersions(database, path, maxBytes);
    return Number(lastInsertRowid);
  });
  return add.immediate();
}

/** Newest first. */
export function listVersions(database: Database, paths: readonly string[], limit: number): Version[] {
  const select = `SELECT id, path, time, origin, note, added, removed,
      id = (SELECT max(id) FROM versions AS others WHERE others.path = versions.path) AS isCurrent
    FROM versions WHERE path IN (SELECT value FROM json_each(?)) ORDER BY id DESC LIMIT ?`;
  const rows = database.prepare<[string, number], Version>(select).all(JSON.stringify(paths), limit);
  return rows.map((row) => ({ ...row, isCurrent: Boolean(row.isCurrent) }));
}

/** Undefined unless it is a version of one of `paths`. */
export function diffVersion(
  database: Database,
  paths: readonly string[],
  id: number,
  against: 'previous' | 'current',
): Diff | undefined {
  const version = readVersion(database, id);
  if (!version || !paths.includes(version.path)) return undefined;
  const newestId = against === 'previous' ? id - 1 : Number.MAX_SAFE_INTEGER;
  const other = readOne(database, 'path = ? AND id <= ?', version.path, newestId);
  return diffLines(other?.text ?? '', version.text);
}
