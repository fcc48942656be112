import { normalHostName } from '../../text/host-name.ts';
import { ParseError } from '../diagnostics.ts';
import type { ListLine, Settings } from '../settings.ts';
import { type DirectiveLine, type Directives, readText } from './directive.ts';

/** A list's URL in the one spelling that is stored and compared. It fits on one line. Throws ParseError. */
export function readListUrl(text: string): string {
  if (!/^https?:\/\/[^\s\p{Cc}\\]+$/iu.test(text) || !URL.canParse(text)) {
    throw new ParseError('the address of a list starts with https:// or http:// and has no spaces or backslashes');
  }
  const url = new URL(text);
  if (url.username || url.password) throw new ParseError('the address of a list cannot hold a user name or password');
  url.hash = '';
  return url.href;
}

/** Throws ParseError. */
export function readSite(text: string): string {
  const site = normalHostName(text.replace(/^\*?\./, ''));
  if (site === undefined) throw new ParseError('a site is a host name, such as example.com');
  return site;
}

function subscribe({ blocklists }: Settings, line: DirectiveLine, directive: ListLine['directive']): void {
  const text = readText(line);
  const isRemote = /^[a-z][a-z\d+.-]+:\/\//i.test(text);
  blocklists.push({ value: isRemote ? readListUrl(text) : text, source: line.source, isRemote, directive });
}

export const LIST_DIRECTIVES: Directives = {
  blocklist: {
    help: 'The path or URL of an Adblock list, hosts file or list of domains; may be repeated.',
    read: (settings, line) => subscribe(settings, line, 'blocklist'),
    privetOnly: true,
  },
  'disabled-blocklist': {
    help: 'A list that is switched off: it is neither used nor updated, and its copy is kept.',
    read: (settings, line) => subscribe(settings, line, 'disabled-blocklist'),
    privetOnly: true,
  },
  'trusted-blocklist': {
    help: 'A list that may also use trusted rules, which can change pages and responses at will. It subscribes by itself.',
    read: (settings, line) => subscribe(settings, line, 'trusted-blocklist'),
    privetOnly: true,
  },
  'tunnel-blocklist': {
    help: 'A list whose third-party rules for whole hosts also block HTTPS that is not inspected. It subscribes by itself.',
    read: (settings, line) => subscribe(settings, line, 'tunnel-blocklist'),
    privetOnly: true,
  },
  'no-element-hiding': {
    help: 'A site, with its subdomains, in whose pages the lists hide nothing; may be repeated.',
    read: (settings, line) => settings.hidingExceptions.push({ value: readSite(readText(line)), source: line.source }),
    privetOnly: true,
  },
};
