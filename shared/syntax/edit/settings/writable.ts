// The directives that the Settings screen may write. None names a path or a program, and none grants editing.

import type { Options } from '../../../api/settings.ts';
import { EditError } from '../raw-lines.ts';
import { directiveLines } from './config-lines.ts';

export const ROUTE_DIRECTIVES = ['forward', 'forward-socks4', 'forward-socks4a', 'forward-socks5', 'forward-socks5t'];

export const OPTION_DIRECTIVES: Readonly<Record<keyof Options, string>> = {
  requestLog: 'request-log',
  requestLogRetentionDays: 'request-log-retention',
  socketTimeout: 'socket-timeout',
  keepAliveTimeout: 'keep-alive-timeout',
  filterTimeout: 'filter-timeout',
};

const NETWORK_DIRECTIVES = ['listen-address', 'permit-access'];
const WRITABLE = new Set([...ROUTE_DIRECTIVES, ...NETWORK_DIRECTIVES, ...Object.values(OPTION_DIRECTIVES)]);

function saysTheSame(one: string, other: string, counts: (name: string) => boolean): boolean {
  const said = (text: string): string =>
    directiveLines(text)
      .filter(({ name }) => counts(name))
      .map(({ content }) => content)
      .join('\n');
  return said(one) === said(other);
}

/** The last check of every edit, whichever code made it. Throws EditError. */
export function requireOnlySettingsChanged(before: string, after: string): void {
  if (!saysTheSame(before, after, (name) => !WRITABLE.has(name))) {
    throw new EditError('This would change a line that is not a setting.');
  }
}

export function changesNetwork(before: string, after: string): boolean {
  // The place of a permit among the denials matters too.
  return !saysTheSame(before, after, (name) => NETWORK_DIRECTIVES.includes(name) || name === 'deny-access');
}
