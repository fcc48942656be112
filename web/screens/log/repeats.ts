import type { LogRow } from '../../../shared/api/request-log.ts';

export interface Repeated {
  readonly row: LogRow;
  readonly times: number;
}

/** Requests that fared alike share the row of the first among them. */
export function foldRepeats(rows: readonly LogRow[]): Repeated[] {
  const folded = new Map<string, Repeated>();
  for (const row of rows) {
    const key = JSON.stringify([row.client, row.method, row.url, row.verdict, row.status, row.reason]);
    const known = folded.get(key);
    folded.set(key, { row: known?.row ?? row, times: (known?.times ?? 0) + 1 });
  }
  return [...folded.values()];
}
