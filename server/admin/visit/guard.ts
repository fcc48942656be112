// Every page that the user visits can send requests to the admin pages, and on a LAN every client can.
// All checks read the headers as the client sent them, since actions such as hide-referrer forge the others.

import { parseUrl } from '../../../shared/rules/target.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import { identityOf } from '../../engine/exchange/identity.ts';
import { isLoopback } from '../../http/addresses.ts';
import { isAdminHost } from '../../http/own-addresses.ts';
import { originOf, sentHeader } from './visit.ts';

/** Behind a balancer on this machine every connection is from loopback, so the client that it names must be too. */
export function isLoopbackClient(exchange: Exchange): boolean {
  return isLoopback(exchange.client.host) && isLoopback(identityOf(exchange));
}

/** False where a browser says that another site's page made the request. Programs say nothing. */
export function isSameOrigin(exchange: Exchange): boolean {
  const origin = sentHeader(exchange, 'origin');
  const site = sentHeader(exchange, 'sec-fetch-site');
  if (site !== undefined && site !== 'same-origin' && site !== 'none') return false;
  return origin === undefined || origin === originOf(exchange);
}

/** "http://intranet" must not vouch for "http://intranet.evil.test". */
function startsWithTrusted(referrer: string, prefix: string): boolean {
  if (!referrer.startsWith(prefix)) return false;
  const prefixEndsInHost = /^https?:\/\/[^/]*$/i.test(prefix);
  return !prefixEndsInHost || /^([:/]|$)/.test(referrer.slice(prefix.length));
}

/** What Privoxy's state-changing GET pages ask for. */
export function hasTrustedReferrer(exchange: Exchange): boolean {
  const referrer = sentHeader(exchange, 'referer') ?? '';
  if (isAdminHost(parseUrl(referrer)?.host ?? '') || referrer.startsWith(`${originOf(exchange)}/`)) return true;
  return exchange.snapshot.settings.trustedCgiReferers.some((prefix) => startsWithTrusted(referrer, prefix));
}

/** Styles may be inline only with the nonce, which the app's libraries use. */
export function contentSecurityPolicy(styleNonce?: string): string {
  const nonce = styleNonce === undefined ? '' : ` 'nonce-${styleNonce}'`;
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self'${nonce}`,
    // The HTTPS screen loads an image from p.p, to test the certificate.
    "img-src 'self' data: http://p.p https://p.p",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

export const SECURITY_HEADERS = {
  'Content-Security-Policy': contentSecurityPolicy(),
  'X-Frame-Options': 'DENY',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
} as const;
