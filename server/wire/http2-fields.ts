// Between HTTP/2's fields and the headers that rules see, which look as they would in HTTP/1.

import type { OutgoingHttpHeaders } from 'node:http2';
import type { Header } from '../http/headers.ts';
import { HeaderList, isValidHeader, namedAnyOf } from '../http/headers.ts';

export interface Fields {
  readonly pseudo: ReadonlyMap<string, string>;
  readonly headers: HeaderList;
}

/** HTTP/2 forbids these. */
export const isConnectionHeader = namedAnyOf(
  'connection',
  'keep-alive',
  'proxy-connection',
  'transfer-encoding',
  'upgrade',
  'http2-settings',
);

const ACRONYMS = new Map(
  ['DNS', 'DNT', 'ETag', 'GPC', 'MD5', 'NEL', 'P3P', 'TE', 'UA', 'WebSocket', 'WWW', 'XSS'].map((word) => [
    word.toLowerCase(),
    word,
  ]),
);

// node:http2 throws where one of these comes twice. Browsers read some as if they were joined, and of others the first.
const JOINED = new Set(
  `access-control-allow-credentials access-control-max-age access-control-request-method authorization content-encoding
  content-language content-md5 content-type dnt from if-match if-modified-since if-none-match if-range
  if-unmodified-since max-forwards proxy-authorization range referer tk upgrade-insecure-requests user-agent
  x-content-type-options`.split(/\s+/),
);
const FIRST_ONLY = new Set(
  'age content-length content-location content-range date etag expires last-modified location retry-after'.split(' '),
);

function isBlank(character: string | undefined): boolean {
  return character === ' ' || character === '\t';
}

/** `trim` would also take byte 0xA0, and line breaks, which have to be noticed. */
function trimBlanks(value: string): string {
  let start = 0;
  let end = value.length;
  while (isBlank(value[start])) start++;
  while (end > start && isBlank(value[end - 1])) end--;
  return value.slice(start, end);
}

/** Rules were written for HTTP/1, and many of them mind the case of a name. */
function usualCase(name: string): string {
  // Browsers write these in lower case in every version.
  if (name.startsWith('sec-ch-')) return name;
  return name.replace(/[^-]+/g, (word) => ACRONYMS.get(word) ?? word.charAt(0).toUpperCase() + word.slice(1));
}

/** Throws an Error whose message tells what is wrong with the fields. */
export function readFields(fields: readonly Header[]): Fields {
  const pseudo = new Map<string, string>();
  const entries: Header[] = [];
  for (const [name, value] of fields) {
    if (name.startsWith(':') && entries.length === 0) {
      pseudo.set(name, value);
    } else if (isValidHeader([name, value]) && name === name.toLowerCase()) {
      entries.push([usualCase(name), trimBlanks(value)]);
    } else {
      throw new Error(`The header ${JSON.stringify(name.slice(0, 100))} is not valid in HTTP/2.`);
    }
  }
  return { pseudo, headers: new HeaderList(entries) };
}

/** Leaves one `Content-Length` at most, and gives it. Throws an Error where it is no number or they disagree. */
export function readLength(headers: HeaderList): number | undefined {
  if (!headers.has('content-length')) return undefined;
  const [length = '', ...others] = new Set(headers.tokens('content-length'));
  if (others.length > 0 || !/^\d{1,15}$/.test(length)) throw new Error('Its Content-Length is not one number.');
  headers.set('Content-Length', length);
  return Number(length);
}

/** The headers that HTTP/2 can carry, after `pseudo`, as node:http2 takes them. */
export function toFields(headers: readonly Header[], pseudo: OutgoingHttpHeaders = {}): OutgoingHttpHeaders {
  const valuesByName = new Map<string, string[]>();
  for (const header of headers) {
    const name = header[0].toLowerCase();
    if (isConnectionHeader(header) || name === 'te' || name === 'host') continue;
    const values = valuesByName.get(name) ?? [];
    // As browsers do: sites limit the size of a field, and cookies that stay the same are then not sent again.
    const parts = name === 'cookie' ? header[1].split('; ') : [header[1]];
    for (const part of parts) values.push(trimBlanks(part));
    valuesByName.set(name, values);
  }
  const fields: OutgoingHttpHeaders = Object.assign(Object.create(null), pseudo);
  for (const [name, values] of valuesByName) {
    if (FIRST_ONLY.has(name)) fields[name] = values[0];
    else fields[name] = JOINED.has(name) ? values.join(', ') : values;
  }
  return fields;
}
