// What the screen reads out of the log's rows.

import type { InspectionTrouble, LogRow } from '../../../shared/api/request-log.ts';
import { singleAddress } from '../../../shared/devices/address-range.ts';

export const TROUBLES: Record<InspectionTrouble, string> = {
  'client-certificate': 'The site seems to want a client certificate, which Privet cannot show for you.',
  'bot-check': "The site's bot check keeps turning Privet's connection away.",
};

/** Not inspecting the host is the likely cure. */
export function needsExemption({ refusedCertificate, inspectionTrouble }: LogRow): boolean {
  return refusedCertificate === true || inspectionTrouble !== undefined;
}

/** What the tracer knows a row's client by. A proxy in front may have named it by something that is no address. */
export function deviceOf({ device, client }: LogRow): string | undefined {
  return device ?? singleAddress(client)?.text;
}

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
