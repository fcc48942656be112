import type { ListStatus } from '../../../shared/api/lists.ts';
import { counted } from '../../../shared/text/words.ts';

const MINUTE = 60_000;
const RELATIVE = new Intl.RelativeTimeFormat('en');

function relative(time: number, now: number): string {
  const minutes = Math.round((time - now) / MINUTE);
  if (minutes === 0) return time > now ? 'in a moment' : 'just now';
  if (Math.abs(minutes) < 90) return RELATIVE.format(minutes, 'minute');
  const hours = Math.round(minutes / 60);
  return Math.abs(hours) < 36 ? RELATIVE.format(hours, 'hour') : RELATIVE.format(Math.round(hours / 24), 'day');
}

export function describeRules({ rules }: ListStatus): string | undefined {
  if (!rules) return undefined;
  const parts = [counted(rules.network, 'blocking rule')];
  if (rules.hiding > 0) parts.push(counted(rules.hiding, 'page rule'));
  if (rules.skipped > 0) parts.push(`${counted(rules.skipped, 'line')} skipped`);
  return parts.join(' · ');
}

export function describeFreshness({ isRemote, checkedAt, nextCheckAt }: ListStatus, now: number): string {
  if (!isRemote) return 'A local file, read again when it changes';
  const last = checkedAt === undefined ? 'Not downloaded yet' : `Updated ${relative(Math.min(checkedAt, now), now)}`;
  return nextCheckAt === undefined ? last : `${last} · next check ${relative(Math.max(nextCheckAt, now + 1), now)}`;
}
