// The store's thread. SQLite, compression and diffs all block, so they run only here.
import { parentPort, workerData } from 'node:worker_threads';
import type { Database } from 'better-sqlite3';
import { causeOf } from '../base/system-error.ts';
import { lowerThreadPriority } from '../base/thread-priority.ts';
import { DatabaseFile } from './database-file.ts';
import { eraseTraffic, pruneTraffic, readClients, readRows, readTotals, writeBatch } from './traffic.ts';
import { addVersion, diffVersion, listVersions, readVersion } from './versions.ts';

const OPERATIONS = {
  writeBatch,
  pruneTraffic,
  eraseTraffic,
  readClients,
  readRows,
  readTotals,
  addVersion,
  listVersions,
  readVersion,
  diffVersion,
};

export type Operations = typeof OPERATIONS;

export type Order = { readonly name: keyof Operations; readonly values: readonly unknown[] } | 'close';

/** One for each order, in their order. */
export interface Answer {
  readonly result?: unknown;
  readonly failure?: string;
  /** Where damaged files were moved meanwhile. */
  readonly setAside: readonly string[];
}

// Not far, or on a busy core the log's backlog would overflow.
lowerThreadPriority(5);

const setAside: string[] = [];
const file = new DatabaseFile(workerData, (path) => setAside.push(path));

function carryOut({ name, values }: Exclude<Order, 'close'>): Omit<Answer, 'setAside'> {
  // `Store.run` has checked the values against the operation's parameters.
  const operation = OPERATIONS[name] as (database: Database, ...values: unknown[]) => unknown;
  try {
    return { result: file.use((database) => operation(database, ...values)) };
  } catch (error) {
    return { failure: causeOf(error) };
  }
}

parentPort?.on('message', (order: Order) => {
  if (order === 'close') {
    file.close();
    parentPort?.close();
  } else {
    parentPort?.postMessage({ ...carryOut(order), setAside: setAside.splice(0) } satisfies Answer);
  }
});
