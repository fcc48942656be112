import type { Reach } from '../../../../shared/api/overview.ts';
import type { PackedRequest } from '../../../activity/packed-request.ts';

const RECENT_MILLISECONDS = 3_600_000;
const MAX_NAMED = 5;

export type Sighting = Pick<
  PackedRequest,
  'host' | 'kind' | 'verdict' | 'startedAt' | 'milliseconds' | 'identity' | 'refusedCertificate'
>;

function distinct(values: readonly string[]): string[] {
  return [...new Set(values)];
}

function hostsOf(entries: readonly Sighting[]): string[] {
  return distinct(entries.map(({ host }) => host));
}

/**
 * Counts hosts, since a tunnel is one entry however many requests it carries. One tunnel makes its host unread, so that
 * a redirect from http:// to https:// is not taken for sight of the site. `entries` are oldest first.
 */
export function measureReach(
  entries: readonly Sighting[],
  asker: string,
  now: number,
  hasOwnInspection: (client: string) => boolean = () => false,
): Reach {
  const isRecent = ({ startedAt, milliseconds }: Sighting): boolean =>
    milliseconds === undefined || startedAt + milliseconds > now - RECENT_MILLISECONDS;
  const recent = entries.filter(isRecent).reverse();
  const passed = recent.filter(({ verdict }) => verdict === 'forwarded' || verdict === 'tunnelled');
  const unread = hostsOf(passed.filter(({ kind }) => kind === 'tunnel'));
  const reached = hostsOf(passed).length;
  const others = distinct(recent.map(({ identity }) => identity)).filter((identity) => identity !== asker);
  return {
    hosts: reached,
    readHosts: reached - unread.length,
    unreadExamples: unread.slice(0, MAX_NAMED),
    refusedHosts: hostsOf(recent.filter(({ refusedCertificate }) => refusedCertificate)).length,
    otherClients: others.filter((client) => !hasOwnInspection(client)).length,
  };
}
