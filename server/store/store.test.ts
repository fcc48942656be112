import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { DatabaseFile } from './database-file.ts';
import { pruneTraffic, readRows, readTotals, writeBatch } from './traffic.ts';
import { addVersion, listVersions } from './versions.ts';

const DAY = 86_400_000;
const profile = { configPath: '/config', retentionDays: 7 };

function openFile() {
  const folder = mkdtempSync(join(tmpdir(), 'privet-store-'));
  const path = join(folder, 'privet.db');
  const setAside: string[] = [];
  const file = new DatabaseFile(path, (aside) => setAside.push(aside));
  onTestFinished(() => {
    file.close();
    rmSync(folder, { recursive: true });
  });
  return { file, path, setAside, database: file.use((database) => database) };
}

function batchAt(time: number, length = 1) {
  const row = { time, client: '::1', method: 'GET', url: '/', host: 'a.test', bytes: 0, filters: [] };
  return {
    counts: [{ time, requests: length, blocked: length }],
    clients: [{ time, address: '::1', requests: length, blocked: length }],
    tallies: [{ time, kind: 'host', name: 'a.test', place: '', count: length }] as const,
    rows: Array.from({ length }, (_, index) => ({ ...row, id: time * 1000 + index, verdict: 'blocked' as const })),
  };
}

test('a new database has format 1, in WAL mode', () => {
  const { database } = openFile();
  expect(['user_version', 'journal_mode'].map((name) => database.pragma(name, { simple: true }))).toEqual([1, 'wal']);
});

test('what is older than its own profile keeps goes', () => {
  const { database } = openFile();
  const patient = { configPath: '/other', retentionDays: 30 };
  for (const each of [profile, patient]) for (const day of [90, 99]) writeBatch(database, each, batchAt(day * DAY));
  pruneTraffic(database, profile, 100 * DAY);
  expect(readRows(database, profile, {}, Number.MAX_SAFE_INTEGER, 9)).toMatchObject([{ time: 99 * DAY }]);
  expect(readTotals(database, profile, 0, 9)).toMatchObject({ counts: [{ time: 99 * DAY }], hosts: [{ count: 1 }] });
  expect(readTotals(database, patient, 0, 9).counts).toHaveLength(2);
});

test('the number of stored requests is bounded, and the oldest go first', () => {
  const { database } = openFile();
  writeBatch(database, profile, batchAt(DAY, 100_010));
  pruneTraffic(database, profile, DAY);
  expect(database.prepare('SELECT count(*), min(id) FROM requests').raw().get()).toEqual([100_000, DAY * 1000 + 10]);
});

test('history is bounded at the cost of the file that takes most room', () => {
  const { database } = openFile();
  const add = (path: string, text: string) =>
    addVersion(database, { path, text, time: 0, origin: 'saved', note: '' }, 35_000);
  for (const text of ['a', 'b', 'b', 'c']) add('/small', text);
  const ids = Array.from({ length: 6 }, () => add('/large', randomBytes(10_000).toString('latin1')));
  expect(listVersions(database, ['/small'], 99)).toHaveLength(3);
  expect(listVersions(database, ['/large'], 99).map(({ id }) => id)).toEqual(ids.slice(3).reverse());
});

test('a full database loses nothing and is not taken for damaged', () => {
  const { file, database, setAside } = openFile();
  writeBatch(database, profile, batchAt(DAY));
  database.pragma('max_page_count = 1');
  expect(() => file.use((full) => writeBatch(full, profile, batchAt(2 * DAY, 1000)))).toThrow('full');
  expect(file.use((again) => readTotals(again, profile, 0, 9).counts)).toHaveLength(1);
  expect(setAside).toEqual([]);
});

test('damage in the middle of the file is found when it is reached', () => {
  const { file, path, database, setAside } = openFile();
  writeBatch(database, profile, batchAt(DAY, 1000));
  file.close();
  const damaged = readFileSync(path).fill(0xff, 8192);
  writeFileSync(path, damaged);
  expect(file.use((fresh) => readRows(fresh, profile, {}, Number.MAX_SAFE_INTEGER, 9))).toEqual([]);
  expect(setAside.map((aside) => readFileSync(aside).equals(damaged))).toEqual([true]);
});
