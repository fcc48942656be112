/** Where a request goes. Nothing in it is decoded or normalised, except the case of `host`. */
export interface Target {
  readonly scheme: 'http' | 'https';
  /** Host and port as written. */
  readonly authority: string;
  /** In lower case; IPv6 without brackets. */
  readonly host: string;
  readonly port: number;
  /** Path and query; always starts with "/". */
  readonly path: string;
}

const AUTHORITY = /^(?:\[([\da-f:.]+)\]|([\w.~!$&'()*+,;=%\x80-\xff-]+))(?::(\d*))?$/i;
const ABSOLUTE_URL = /^(https?):\/\/(?:[^/?#]*@)?([^/?#]*)/i;

export function defaultPortOf(scheme: Target['scheme']): number {
  return scheme === 'https' ? 443 : 80;
}

export function makeTarget(scheme: Target['scheme'], authority: string, path: string): Target | undefined {
  const parts = AUTHORITY.exec(authority);
  if (!parts) return undefined;
  const port = parts[3] ? Number(parts[3]) : defaultPortOf(scheme);
  if (port < 1 || port > 65535) return undefined;
  const host = (parts[1] ?? parts[2] ?? '').toLowerCase();
  return { scheme, authority, host, port, path: path.startsWith('/') ? path : `/${path}` };
}

/** Reads an absolute http or https URL. A user name and password in it are dropped. */
export function parseUrl(url: string): Target | undefined {
  const parts = ABSOLUTE_URL.exec(url);
  if (!parts) return undefined;
  return makeTarget(parts[1]?.length === 5 ? 'https' : 'http', parts[2] ?? '', url.slice(parts[0].length));
}

/** Reads a URL as a person types it (text, not bytes): the scheme may be missing, and the fragment is never sent. */
export function parseTypedUrl(typed: string): Target | undefined {
  const url = typed.trim().replace(/#.*/s, '');
  const absolute = /^[a-z][a-z\d+.-]*:\/\//i.test(url) ? url : `http://${url}`;
  if (/^[!-~]*$/.test(absolute)) return parseUrl(absolute);
  // A browser sends other characters as Punycode in the host and percent-encoded in the path.
  return URL.canParse(absolute) ? parseUrl(new URL(absolute).href) : undefined;
}

export function formatUrl({ scheme, authority, path }: Target): string {
  return `${scheme}://${authority}${path}`;
}

/** "example.com." is the same host as "example.com". */
export function hostOf({ host }: Target): string {
  return host.endsWith('.') ? host.slice(0, -1) : host;
}
