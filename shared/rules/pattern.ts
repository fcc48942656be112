import { compilePcre, type Pcre, RegexError } from '../regex/pcre.ts';
import { ParseError } from '../syntax/diagnostics.ts';
import { type HostPattern, parseHostPattern } from './host-pattern.ts';
import { isPlainHost, PlainHostPattern } from './plain-host.ts';
import { type PortList, parsePortList } from './port-list.ts';

/** A part that is left out matches everything. */
export interface UrlPattern {
  readonly kind: 'url';
  readonly host?: HostPattern;
  readonly hostRegex?: Pcre;
  readonly ports?: PortList;
  readonly path?: Pcre;
}

const TAG_KINDS = ['tag', 'client-tag', 'no-request-tag', 'no-response-tag'] as const;

/** In capitals and with a colon, the kind is the pattern's prefix. */
export type TagKind = (typeof TAG_KINDS)[number];

export interface TagPattern {
  readonly kind: TagKind;
  readonly regex: Pcre;
}

export type Pattern = UrlPattern | TagPattern;

/** A URL pattern as written, cut into its parts. */
export interface UrlPatternParts {
  readonly host: string;
  readonly hostIsRegex: boolean;
  readonly ports: string | undefined;
  /** With its leading slash, or empty. */
  readonly path: string;
}

const IGNORE_CASE = { ignoreCase: true };
const HOST_REGEX_PREFIX = /^PCRE-HOST-PATTERN:/i;

function compile(source: string, part: string): Pcre {
  try {
    return compilePcre(source, IGNORE_CASE);
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    throw new ParseError(`the ${part} is not a usable regular expression: ${error.message}`);
  }
}

/** The split is at the first "/", then at the first ":" outside the angle brackets of an IPv6 address. */
export function splitUrlPattern(text: string): UrlPatternParts {
  const rest = text.replace(HOST_REGEX_PREFIX, '');
  const hostIsRegex = rest.length < text.length;
  const slash = rest.indexOf('/');
  const site = slash < 0 ? rest : rest.slice(0, slash);
  const path = slash < 0 ? '' : rest.slice(slash);
  const bracketEnd = site.startsWith('<') ? site.indexOf('>') : -1;
  const colon = site.indexOf(':', bracketEnd + 1);
  const hostEnd = colon < 0 ? site.length : colon;
  if (bracketEnd >= 0 && hostEnd !== bracketEnd + 1) throw new ParseError('only ":port" or "/path" may follow ">"');
  const host = bracketEnd < 0 ? site.slice(0, hostEnd) : site.slice(1, bracketEnd);
  return { host, hostIsRegex, ports: colon < 0 ? undefined : site.slice(colon + 1), path };
}

export function parseUrlPattern(text: string): UrlPattern {
  if (isPlainHost(text)) return new PlainHostPattern(text);
  const { host, hostIsRegex, ports, path } = splitUrlPattern(text);
  return {
    kind: 'url',
    host: host === '' || hostIsRegex ? undefined : parseHostPattern(host),
    // The anchors are pasted on as text, so each binds one alternative only, as in Privoxy.
    hostRegex: host !== '' && hostIsRegex ? compile(`${host}\\.?$`, 'host') : undefined,
    ports: ports === undefined ? undefined : parsePortList(ports),
    path: path.length > 1 ? compile(`^${path}`, 'path') : undefined,
  };
}

/** Reads one pattern line, comments already cut. Throws ParseError. */
export function parsePattern(text: string): Pattern {
  const colon = text.indexOf(':');
  const prefix = colon < 0 ? '' : text.slice(0, colon).toLowerCase();
  const kind = TAG_KINDS.find((candidate) => candidate === prefix);
  return kind ? { kind, regex: compile(text.slice(colon + 1), 'tag pattern') } : parseUrlPattern(text);
}
