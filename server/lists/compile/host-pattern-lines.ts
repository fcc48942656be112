// The rules of Pi-hole and AdGuard Home. They look like patterns for URLs, but are matched against the host's name.

import { normalHostName } from '../../../shared/text/host-name.ts';
import type { Skipped } from '../unusable-rule.ts';
import { FILE_NAME, type HostLine, isBlockable } from './host-lines.ts';
import { isTooBroad, TOO_BROAD } from './stray-lines.ts';

export interface HostPatternLine {
  readonly regex: string;
  readonly isException: boolean;
  /** It can match in a URL as well, and so is a rule about requests too. */
  readonly fitsUrls: boolean;
}

export interface Dialect {
  /** The list has Adblock's header or comments. */
  readonly isAdblock: boolean;
  /** The list has rules that no name server could follow. */
  readonly isForBrowsers: boolean;
}

type Reading = HostLine | HostPatternLine | Skipped;

const BROWSER_RULE = /^[^\s!#]*#@?\??#[^\s#]*[.[(]|^(@@)?\|\|[^\s/$]+\/|[$,]~?(script|image|third-party|3p|domain=)/m;
const WHOLE_NAME = /^(\(\^\|\\\.\)|\(\\\.\|\^\)|\^\(\.[+*]\\\.\)\?|\^)((?:[\w-]|\\[.-])+)\$$/;
/** An answer that AdGuard Home is to give, and that leads nowhere. */
const BLOCKING_ANSWER = /\$dnsrewrite=(NXDOMAIN|REFUSED|0\.0\.0\.0|::|127\.0\.0\.1)(;;)?$/i;
const WILDCARDS = /^(\|\||\||:\/\/)?([\w.*-]+)(\^\|?|\|)?$/;
/** Such as "\.pl$": more likely a kind of file than all the sites of a country. */
const ONLY_AN_ENDING = /^[\^.*+]*\\\.[\w()|?:]+\$$/;
const ANCHORS: Readonly<Record<string, string>> = { '||': '(^|\\.)', '|': '^', '://': '^' };

export function hasBrowserRules(list: string): boolean {
  return BROWSER_RULE.test(list);
}

export function withoutBlockingAnswer(line: string): string {
  return line.includes('$dns') ? line.replace(BLOCKING_ANSWER, '') : line;
}

/** Most of them name one host or domain, and those are found faster in the table of hosts. */
function reading(regex: string, isException: boolean, fitsUrls: boolean): Reading {
  const [, start, escaped = ''] = WHOLE_NAME.exec(regex) ?? [];
  const name = normalHostName(escaped.replaceAll('\\', ''));
  if (isBlockable(name) && !fitsUrls) return { form: start === '^' ? 'hosts' : 'domain', names: [name], isException };
  return isTooBroad(regex) ? { skipped: TOO_BROAD } : { regex, isException, fitsUrls };
}

function readPihole(line: string, { isAdblock }: Dialect): Reading | undefined {
  const [regex = '', option] = line.replace(/\s#.*/, '').trim().split(';');
  if (/^[|@]|[\s/]|\$\w/.test(regex)) return undefined;
  if (!regex.includes('\\.') && (isAdblock || !/^(\^|\.[*+])|\$$/.test(regex))) return undefined;
  if (option !== undefined && !option.startsWith('reply=')) return { skipped: 'it has an option for a name server' };
  return reading(regex, false, false);
}

function readSlashed(regex: string, isException: boolean, { isForBrowsers }: Dialect): Reading | undefined {
  const withoutColons = regex.replace(/\(\?:|\[:\w+:\]/g, '(');
  if (/[/:]|http|wss?\b/.test(withoutColons)) return undefined;
  // A URL starts with its scheme.
  if (/^\^\(*\w/.test(withoutColons)) return reading(regex, isException, false);
  if (isForBrowsers || ONLY_AN_ENDING.test(regex)) return undefined;
  return /\^|\$|\\\./.test(regex) ? reading(regex, isException, true) : undefined;
}

function wildcardsToRegex(name: string): string {
  return name.replaceAll('.', '\\.').replace(/\*+/g, '.*');
}

function readWildcards(rule: string, isException: boolean, dialect: Dialect): Reading | undefined {
  const [, start = '', body = '', end] = WILDCARDS.exec(rule) ?? [];
  const couldStartUrl = /^(\*|(h|ht|htt|https?|wss?)(\*|$))/.test(body);
  const fitsUrls = start !== '|' || couldStartUrl;
  if (body === '' || (fitsUrls && (dialect.isForBrowsers || !end || FILE_NAME.test(body)))) return undefined;
  // These mean the same to a browser, unless they end in "^|".
  if (start === '||' && !body.includes('*') && end !== '^|') return undefined;
  if (fitsUrls && !body.includes('.')) return undefined;
  return reading(`${ANCHORS[start] ?? ''}${wildcardsToRegex(body)}${end ? '$' : ''}`, isException, fitsUrls);
}

/** In a list of domains: "ads*.example.com", or "*.zip" for a whole top-level domain. */
function readWildDomain(line: string, { isAdblock }: Dialect): Reading | undefined {
  if (isAdblock || !/^[\w.*-]*\.[a-z][\w-]*$/i.test(line) || FILE_NAME.test(line)) return undefined;
  const isTopLevel = /^\*?\.[^.]+$/.test(line);
  if (!isTopLevel && !line.includes('*')) return undefined;
  return reading(`(^|\\.)${wildcardsToRegex(line.replace(/^\*?\./, ''))}$`, false, !isTopLevel);
}

/** Undefined for a line that is not about host names. */
export function readHostPattern(line: string, dialect: Dialect): Reading | undefined {
  const isException = line.startsWith('@@');
  const rule = line.slice(isException ? 2 : 0).replace(/\$important$/, '');
  if (/^\/.+\/$/.test(rule)) return readSlashed(rule.slice(1, -1), isException, dialect);
  return readWildcards(rule, isException, dialect) ?? readWildDomain(line, dialect) ?? readPihole(line, dialect);
}
