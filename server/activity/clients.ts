import type { SeenClient } from '../../shared/api/devices.ts';
import { guessSystem } from '../../shared/devices/system.ts';
import { HeaderList } from '../http/headers.ts';
import type { ClientCount } from '../store/traffic.ts';
import { type PackedRequest, unpack } from './packed-request.ts';

export const MAX_CLIENTS = 500;
/** Apps seldom name their system, so more than the last request is looked at. */
const AGENTS_COMPARED = 20;

function systemOf(entries: readonly PackedRequest[]): string | undefined {
  for (const entry of entries.slice(-AGENTS_COMPARED).reverse()) {
    const system = guessSystem(new HeaderList(unpack(entry).headers).get('user-agent'));
    if (system !== undefined) return system;
  }
  return undefined;
}

/** Adds up each client's counts, the busiest first. The live log tells when it was last seen, and what it is. */
export function summariseClients(counts: readonly ClientCount[], live: readonly PackedRequest[]): SeenClient[] {
  const sums = new Map<string, SeenClient>();
  for (const { address, requests, blocked } of counts) {
    const sum = sums.get(address) ?? { requests: 0, blocked: 0 };
    sums.set(address, { address, requests: sum.requests + requests, blocked: sum.blocked + blocked });
  }
  const busiest = [...sums.values()].sort((a, b) => b.requests - a.requests).slice(0, MAX_CLIENTS);
  const entries = new Map(busiest.map(({ address }): [string, PackedRequest[]] => [address, []]));
  for (const entry of live) entries.get(entry.identity)?.push(entry);
  return busiest.map((client) => {
    const own = entries.get(client.address) ?? [];
    return { ...client, lastSeen: own.at(-1)?.startedAt, system: systemOf(own) };
  });
}
