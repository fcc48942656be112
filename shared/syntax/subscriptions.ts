import type { ListLine } from './settings.ts';

/** The user's own list, which is in force for being beside the main configuration. */
export const USER_LIST = 'user.list';

/** What the user allows a list beyond the usual. */
export interface ListMarks {
  /** The rules that uBlock Origin calls trusted apply. */
  readonly isTrusted: boolean;
  /** `||host^$third-party` also blocks the host's tunnels that are not inspected. */
  readonly blocksTunnels: boolean;
}

export const NO_MARKS: ListMarks = { isTrusted: false, blocksTunnels: false };

export const MARK_DIRECTIVES = { isTrusted: 'trusted-blocklist', blocksTunnels: 'tunnel-blocklist' } as const;

/** All that the main configuration says about one list. `source` is the first line that names it. */
export interface Subscription extends Omit<ListLine, 'directive'>, ListMarks {
  readonly isOn: boolean;
}

export function isSwitch({ directive }: ListLine): boolean {
  return directive === 'blocklist' || directive === 'disabled-blocklist';
}

/** A mark subscribes by itself, but switches nothing on. Of several lines that switch one list, the last counts. */
export function subscriptionsOf(lines: readonly ListLine[]): Subscription[] {
  const firsts = lines.filter((line) => line === lines.find(({ value }) => value === line.value));
  return firsts.map(({ value, source, isRemote }) => {
    const own = lines.filter((line) => line.value === value);
    return {
      value,
      source,
      isRemote,
      isOn: own.findLast(isSwitch)?.directive !== 'disabled-blocklist',
      isTrusted: own.some(({ directive }) => directive === MARK_DIRECTIVES.isTrusted),
      blocksTunnels: own.some(({ directive }) => directive === MARK_DIRECTIVES.blocksTunnels),
    };
  });
}
