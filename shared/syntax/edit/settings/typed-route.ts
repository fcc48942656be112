// Between a route as a form gives it, and the words of a `forward*` line. Throws EditError.

import type { TypedRoute } from '../../../api/settings.ts';
import { bytesToText, textToBytes } from '../../../text/bytes.ts';
import { type Endpoint, formatEndpoint, type Hop, type Route } from '../../route.ts';
import { EditError } from '../raw-lines.ts';
import { requireOneWord } from './config-lines.ts';

type TypedHop = NonNullable<TypedRoute['parent']>;

const HOST = /^(\w[\w.-]*|[\da-f.]*:[\da-f.]*:[\da-f:.]*)$/i;

function readHost(typed: string): string {
  const host = typed.trim().replace(/^\[(.*)\]$/, '$1');
  if (HOST.test(host)) return host;
  // What was typed is not repeated, since it may be an address with a password in it.
  throw new EditError('A server is given by its name or address alone, such as proxy.example.org or 127.0.0.1.');
}

function isSameServer(one: Endpoint | undefined, other: Endpoint | undefined): boolean {
  return one?.host === other?.host && one?.port === other?.port;
}

/** `mayKeep` says that the stored password would go the way that it was typed for. Any other could give it away. */
function readHop({ host, port, user = '', password }: TypedHop, stored: Hop | undefined, mayKeep: boolean): Hop {
  const server = { host: readHost(host), port };
  if (user === '' && !password) return server;
  requireOneWord(user, 'A user name');
  requireOneWord(password ?? '', 'A password for a route');
  if (user.includes(':')) throw new EditError('A user name cannot hold a colon.');
  const credentials = stored?.credentials;
  if (password !== undefined || !credentials?.password) {
    return { ...server, credentials: { user: textToBytes(user), password: textToBytes(password ?? '') } };
  }
  if (mayKeep && isSameServer(server, stored) && bytesToText(credentials.user) === user) {
    return { ...server, credentials };
  }
  throw new EditError('Type the password again: a stored one is kept only for the same servers and user.');
}

/** `stored` is the route that this one is to replace. */
export function readTypedRoute(typed: TypedRoute, stored?: Route): Route {
  const socks = typed.socks && { protocol: typed.socks.protocol, ...readHop(typed.socks, stored?.socks, true) };
  // The parent's password passes through the SOCKS server in the clear.
  const parent = typed.parent && readHop(typed.parent, stored?.parent, isSameServer(socks, stored?.socks));
  return { socks, parent };
}

function hopWord(hop: Hop | undefined): string {
  if (!hop) return '.';
  const { credentials } = hop;
  return (credentials ? `${credentials.user}:${credentials.password}@` : '') + formatEndpoint(hop);
}

export function routeWords(pattern: string, { socks, parent }: Route): string[] {
  if (!socks) return ['forward', pattern, hopWord(parent)];
  return [`forward-${socks.protocol}`, pattern, hopWord(socks), hopWord(parent)];
}
