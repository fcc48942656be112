import { splitWords } from '../text/bytes.ts';
import { didYouMean } from '../text/nearest.ts';
import { ParseError } from './diagnostics.ts';

export interface Endpoint {
  /** A name or an address; IPv6 without brackets. */
  readonly host: string;
  readonly port: number;
}

/** A server on the way to a site. */
export interface Hop extends Endpoint {
  readonly credentials?: { readonly user: string; readonly password: string };
}

export interface SocksServer extends Hop {
  readonly protocol: 'socks4' | 'socks4a' | 'socks5' | 'socks5t';
}

/** How a request leaves Privet: through the SOCKS server, then the parent, where each is set. */
export interface Route {
  readonly socks?: SocksServer;
  readonly parent?: Hop;
  /** The parent is a web server, so it gets requests in the form that a site does. */
  readonly parentIsWebServer?: boolean;
}

export const DIRECT: Route = {};

const SOCKS_PROTOCOLS = new Map<string, SocksServer['protocol']>([
  ['forward-socks4', 'socks4'],
  ['forward-socks4a', 'socks4a'],
  ['forward-socks5', 'socks5'],
  ['forward-socks5t', 'socks5t'],
]);
const KEYWORDS = ['forward', 'forward-webserver', ...SOCKS_PROTOCOLS.keys()];
const DEFAULT_PARENT_PORT = 8000;
const DEFAULT_SOCKS_PORT = 1080;

export function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new ParseError(`"${text}" is not a port (1 to 65535)`);
  return Number(text);
}

function parseEndpoint(text: string, defaultPort: number): Endpoint {
  const [, ipv6, name, port] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(.*))?$/i.exec(text) ?? [];
  const host = ipv6 ?? name;
  if (host === undefined) throw new ParseError(`"${text}" is not host[:port]; write IPv6 addresses in [brackets]`);
  const endpoint = { host, port: port === undefined ? defaultPort : parsePort(port) };
  if (endpoint.port === 0) throw new ParseError('"0" is not a port (1 to 65535)');
  return endpoint;
}

function parseHop(text: string, defaultPort: number): Hop {
  const at = text.lastIndexOf('@');
  const server = parseEndpoint(text.slice(at + 1), defaultPort);
  if (at < 0) return server;
  const colon = text.indexOf(':');
  if (colon < 0 || colon > at) throw new ParseError('credentials are written user:password@host');
  return { ...server, credentials: { user: text.slice(0, colon), password: text.slice(colon + 1, at) } };
}

function parseParent(text: string): Hop | undefined {
  return text === '.' ? undefined : parseHop(text, DEFAULT_PARENT_PORT);
}

function parseSocksServer(protocol: SocksServer['protocol'], text: string): SocksServer {
  const server = { protocol, ...parseHop(text, DEFAULT_SOCKS_PORT) };
  if (server.host === '.') throw new ParseError('the SOCKS server is missing; for a direct route write "forward"');
  return server;
}

/** Reads what follows a `forward*` keyword and its pattern. */
export function parseRoute(keyword: string, words: readonly string[]): Route {
  const [first = '', second = ''] = words;
  const protocol = SOCKS_PROTOCOLS.get(keyword);
  if (protocol) {
    if (words.length !== 2) throw new ParseError(`${keyword} needs a SOCKS server, then a parent proxy or "."`);
    return { socks: parseSocksServer(protocol, first), parent: parseParent(second) };
  }
  if (!KEYWORDS.includes(keyword)) throw new ParseError(`unknown route "${keyword}"${didYouMean(keyword, KEYWORDS)}`);
  if (words.length !== 1) throw new ParseError(`${keyword} needs one host[:port], or "." for a direct connection`);
  return { parent: parseParent(first), parentIsWebServer: keyword === 'forward-webserver' };
}

/** Reads the parameter of `+forward-override`. */
export function parseRouteOverride(value: string): Route {
  const [keyword = '', ...words] = splitWords(value);
  return parseRoute(keyword.toLowerCase(), words);
}

export function formatEndpoint({ host, port }: Endpoint): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

/** The route in words, without credentials. */
export function describeRoute({ socks, parent, parentIsWebServer }: Route): string {
  const hops: string[] = [];
  if (socks) hops.push(`${socks.protocol.replace('socks', 'SOCKS')} server ${formatEndpoint(socks)}`);
  if (parent) hops.push(`${parentIsWebServer ? 'web server' : 'parent proxy'} ${formatEndpoint(parent)}`);
  return hops.length === 0 ? 'direct' : hops.join(', then ');
}

export function isDirect({ socks, parent }: Route): boolean {
  return !socks && !parent;
}

export function isSameRoute(one: Route, other: Route): boolean {
  const hops = ({ socks, parent, parentIsWebServer = false }: Route): string =>
    JSON.stringify([socks, parent, parentIsWebServer]);
  return hops(one) === hops(other);
}
