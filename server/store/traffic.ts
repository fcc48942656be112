// The tables about requests: counts over time, tallies of what was blocked and of who asked, and the requests themselves.
import type { Database } from 'better-sqlite3';
import type { Tally } from '../../shared/api/overview.ts';
import type { LogFilter, LogRow } from '../../shared/api/request-log.ts';

export interface Count {
  readonly time: number;
  requests: number;
  blocked: number;
}

export interface TimedTally extends Tally {
  readonly time: number;
  readonly kind: 'host' | 'rule';
}

export interface ClientCount extends Count {
  readonly address: string;
}

export interface Batch {
  readonly counts: readonly Count[];
  readonly clients: readonly ClientCount[];
  readonly tallies: readonly TimedTally[];
  readonly rows: readonly LogRow[];
}

/** Whose traffic it is. */
export interface Profile {
  readonly configPath: string;
  readonly retentionDays: number;
}

const DAY = 86_400_000;
const PROFILE_ID = '(SELECT id FROM profiles WHERE config_path = @configPath)';
/** For each profile. `perMillisecond` is the unit of the column that orders the table. */
const TABLES = [
  { table: 'counts', order: 'time', perMillisecond: 1, maxRows: 200_000 },
  { table: 'tallies', order: 'time', perMillisecond: 1, maxRows: 200_000 },
  { table: 'requests', order: 'id', perMillisecond: 1000, maxRows: 100_000 },
] as const;

function enrol(database: Database, profile: Profile): unknown {
  const upsert = `INSERT INTO profiles (config_path, retention_days) VALUES (@configPath, @retentionDays)
    ON CONFLICT DO UPDATE SET retention_days = excluded.retention_days RETURNING id`;
  return database.prepare(upsert).pluck().get(profile);
}

export function writeBatch(database: Database, profile: Profile, { counts, clients, tallies, rows }: Batch): void {
  const addCount = database.prepare(`INSERT INTO counts VALUES (?, @time, @requests, @blocked)
    ON CONFLICT DO UPDATE SET requests = requests + excluded.requests, blocked = blocked + excluded.blocked`);
  const addTally = database.prepare(`INSERT INTO tallies VALUES (?, @time, @kind, @name, @place, @count)
    ON CONFLICT DO UPDATE SET count = count + excluded.count`);
  const addRow = database.prepare('INSERT OR IGNORE INTO requests VALUES (?, ?, ?, ?, ?, ?, ?)');
  const write = database.transaction(() => {
    const id = enrol(database, profile);
    for (const count of counts) addCount.run(id, count);
    for (const tally of tallies) addTally.run(id, tally);
    for (const { time, address: name, requests, blocked } of clients) {
      addTally.run(id, { time, kind: 'client', name, place: 'requests', count: requests });
      if (blocked > 0) addTally.run(id, { time, kind: 'client', name, place: 'blocked', count: blocked });
    }
    for (const row of rows) {
      addRow.run(id, row.id, row.client, row.host, row.verdict, row.rule?.text, JSON.stringify(row));
    }
  });
  write.immediate();
}

/** Also for the other profiles, each by its own retention, since their Privet may never run again. */
export function pruneTraffic(database: Database, own: Profile, now: number): void {
  const prune = database.transaction(() => {
    enrol(database, own);
    const profiles = database.prepare<[], { id: number; days: number }>(
      'SELECT id, retention_days AS days FROM profiles',
    );
    for (const { id, days } of profiles.all()) {
      for (const { table, order, perMillisecond, maxRows } of TABLES) {
        const surplus = `SELECT ${order} FROM ${table} WHERE profile = ? ORDER BY ${order} DESC LIMIT 1 OFFSET ?`;
        const newestSurplus = database.prepare<[number, number], number>(surplus).pluck().get(id, maxRows) ?? 0;
        const newestUnwanted = Math.max(newestSurplus, (now - days * DAY) * perMillisecond);
        database.prepare(`DELETE FROM ${table} WHERE profile = ? AND ${order} <= ?`).run(id, newestUnwanted);
      }
    }
  });
  prune.immediate();
  database.pragma('incremental_vacuum');
}

/** Leaves nothing in free pages or in the write-ahead log either. */
export function eraseTraffic(database: Database): void {
  for (const { table } of TABLES) database.exec(`DELETE FROM ${table}`);
  database.exec('VACUUM');
  const isBusy = database.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) !== 0;
  if (isBusy) throw new Error('another program is reading it');
}

/** Newest first. */
export function readRows(
  database: Database,
  { configPath }: Profile,
  { verdict, host, client, rule }: LogFilter,
  before: number,
  limit: number,
): LogRow[] {
  const select = `SELECT json FROM requests WHERE profile = ${PROFILE_ID} AND id < @before
    AND (@verdict IS NULL OR verdict = @verdict) AND (@host IS NULL OR instr(host, @host))
    AND (@client IS NULL OR client = @client) AND (@rule IS NULL OR rule = @rule)
    ORDER BY id DESC LIMIT @limit`;
  const found = database.prepare<object, string>(select).pluck();
  return found.all({ configPath, verdict, host, client, rule, before, limit }).map((json) => JSON.parse(json));
}

export function readTotals(
  database: Database,
  { configPath }: Profile,
  from: number,
  limit: number,
): { counts: Count[]; hosts: Tally[]; rules: Tally[] } {
  const since = `profile = ${PROFILE_ID} AND time >= @from`;
  const counts = database.prepare<object, Count>(`SELECT time, requests, blocked FROM counts WHERE ${since}`);
  const tallies = database.prepare<object, Tally>(`SELECT name, place, sum(count) AS count FROM tallies
    WHERE ${since} AND kind = @kind GROUP BY name, place ORDER BY 3 DESC, name LIMIT @limit`);
  return {
    counts: counts.all({ configPath, from }),
    hosts: tallies.all({ configPath, from, limit, kind: 'host' }),
    rules: tallies.all({ configPath, from, limit, kind: 'rule' }),
  };
}

/** The busiest first. `time` is that of a client's latest count. */
export function readClients(database: Database, { configPath }: Profile, from: number, limit: number): ClientCount[] {
  const select = `SELECT name AS address, max(time) AS time, sum(count * (place = 'requests')) AS requests,
    sum(count * (place = 'blocked')) AS blocked FROM tallies
    WHERE profile = ${PROFILE_ID} AND time >= @from AND kind = 'client' GROUP BY name ORDER BY requests DESC LIMIT @limit`;
  return database.prepare<object, ClientCount>(select).all({ configPath, from, limit });
}
