import type { Range, Statistics, Tally } from '../../shared/api/overview.ts';
import type { Count } from '../store/traffic.ts';
import { SLOT_MILLISECONDS } from './backlog.ts';

const HOUR = 3_600_000;
const TOP_LENGTH = 10;
const SPANS: Record<Range, { step: number; length: number }> = {
  hour: { step: SLOT_MILLISECONDS, length: 12 },
  day: { step: HOUR / 2, length: 48 },
  week: { step: 4 * HOUR, length: 42 },
  month: { step: 12 * HOUR, length: 60 },
};

/** The start of a range whose last point holds `now`. */
export function startOf(range: Range, now: number): number {
  const { step, length } = SPANS[range];
  return (Math.floor(now / step) - length + 1) * step;
}

function top(tallies: readonly Tally[]): Tally[] {
  const sums = new Map<string, Tally>();
  for (const { name, place, count } of tallies) {
    const key = `${name}\n${place}`;
    sums.set(key, { name, place, count: count + (sums.get(key)?.count ?? 0) });
  }
  return [...sums.values()].sort((a, b) => b.count - a.count || (a.name < b.name ? -1 : 1)).slice(0, TOP_LENGTH);
}

export function toStatistics(
  range: Range,
  from: number,
  { counts, hosts, rules }: { counts: readonly Count[]; hosts: readonly Tally[]; rules: readonly Tally[] },
): Statistics {
  const { step, length } = SPANS[range];
  const points = Array.from({ length }, (_, index) => ({ time: from + index * step, requests: 0, blocked: 0 }));
  for (const { time, requests, blocked } of counts) {
    const point = points[Math.floor((time - from) / step)];
    if (!point) continue;
    point.requests += requests;
    point.blocked += blocked;
  }
  return { step, points, hosts: top(hosts), rules: top(rules) };
}
