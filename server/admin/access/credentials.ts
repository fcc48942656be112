import { bytesToText } from '../../../shared/text/bytes.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import { isNamed } from '../../http/headers.ts';
import { sentHeader } from '../visit/visit.ts';

const COOKIE_NAME = 'privet_session';
const SESSION_COOKIE = new RegExp(`(?:^|;)\\s*${COOKIE_NAME}=([\\w-]+)`, 'g');

/** Its path keeps it from every page but the API. It cannot be `Secure`, since the admin pages are plain HTTP. */
export function sessionCookie(id: string, seconds: number): string {
  return `${COOKIE_NAME}=${id}; Path=/api; Max-Age=${seconds}; HttpOnly; SameSite=Strict`;
}

/** Several, where another server on this host has set a cookie of the same name. */
export function sessionIdsOf({ received }: Exchange): string[] {
  const cookies = received.headers.filter((header) => isNamed(header, 'cookie')).map(([, value]) => value);
  return [...cookies.join('; ').matchAll(SESSION_COOKIE)].map(([, id = '']) => id);
}

/** The password that a script sent, as a Bearer token or with any user name in HTTP Basic. */
export function passwordOf(exchange: Exchange): string | undefined {
  const [, scheme, value = ''] = /^(basic|bearer) +(.*)$/i.exec(sentHeader(exchange, 'authorization') ?? '') ?? [];
  if (scheme === undefined) return undefined;
  if (scheme.toLowerCase() === 'bearer') return bytesToText(value);
  const pair = bytesToText(Buffer.from(value, 'base64').toString('latin1'));
  return pair.slice(pair.indexOf(':') + 1);
}
