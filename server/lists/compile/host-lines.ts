import { isIP } from 'node:net';
import { normalHostName } from '../../../shared/text/host-name.ts';
import type { HostForm } from './host-table.ts';

export interface HostLine {
  readonly form: HostForm;
  /** Empty for a line that is understood but blocks nothing, such as the one for localhost. */
  readonly names: readonly string[];
  /** It lets these hosts through. */
  readonly isException?: boolean;
}

export const NOWHERE = new Set(['0.0.0.0', '127.0.0.1', '0', '::', '::0', '::1']);
const THIS_MACHINE = /(^|\.)(localhost\d?|localdomain\d?)$|^(0\.0\.0\.0|127(\.\d+){3})$/;
/** "banner.gif" is a piece of a URL, though it is spelled like a host. */
export const FILE_NAME = /\.(aspx?|cgi|css|gif|html?|jpe?g|js|json|php|png|svg|swf|webp)$/;
const COMMENT_START = /^([#;!]|\/\/)/;
const ADBLOCK_HOST = /^\|\|([^^/*|$:]+)\^$/;

/** Names without a dot are machines on the local network, such as "broadcasthost". */
export function isBlockable(name: string | undefined): name is string {
  return name !== undefined && !THIS_MACHINE.test(name) && name.includes('.');
}

/** The host of a rule that is `||host^` and nothing more. */
export function plainAdblockHost(line: string): string | undefined {
  const name = ADBLOCK_HOST.exec(line)?.[1];
  return name === undefined || name.endsWith('.') ? undefined : normalHostName(name);
}

function readDomain(word: string): HostLine | undefined {
  const name = normalHostName(word.startsWith('*.') ? word.slice(2) : word);
  if (name === undefined || FILE_NAME.test(name) || /[-_]$/.test(name)) return undefined;
  if (THIS_MACHINE.test(name)) return { form: 'domain', names: [] };
  return name.includes('.') ? { form: 'domain', names: [name] } : undefined;
}

/** Reads a trimmed line that names whole hosts, in any of the three forms. Undefined for every other line. */
export function readHostLine(line: string): HostLine | undefined {
  if (line.startsWith('||')) {
    const name = plainAdblockHost(line);
    return name === undefined ? undefined : { form: 'adblock', names: [name] };
  }
  const [first = '', ...rest] = line.split(/\s+/);
  if (rest.length === 0 || COMMENT_START.test(rest[0] ?? '')) return readDomain(first);
  if (NOWHERE.has(first)) {
    const [words = ''] = rest.join(' ').split(/[#;]/);
    return { form: 'hosts', names: words.split(' ').map(normalHostName).filter(isBlockable) };
  }
  // A real address gives a machine a name.
  return isIP(first) ? { form: 'hosts', names: [] } : undefined;
}
