import { formatHttpDate, parseHttpDate } from '../../http/dates.ts';
import type { Effect } from './effect.ts';

const NOTICE_COOKIE = 'NOTICE=This_visitor_does_not_agree_to_be_tracked_and_accepts_no_terms_that_come_with_cookies';
const LIFETIME_ATTRIBUTE = /^\s*(expires|max-age)\s*(=|$)/i;

export const crunchOutgoingCookies: Effect = {
  when: ['crunch-outgoing-cookies'],
  request: ({ request }) => request.headers.remove('cookie'),
};

export const crunchIncomingCookies: Effect = {
  when: ['crunch-incoming-cookies'],
  response: (_exchange, { headers }) => headers.removeWhere(([name]) => /^set-cookie2?$/i.test(name)),
};

/** Joins the client's `Cookie` header, since many servers read only one. */
export const sendWafers: Effect = {
  when: ['send-wafer', 'send-vanilla-wafer'],
  request({ request: { headers }, decision: { actions } }) {
    const notice = actions.has('send-vanilla-wafer') ? [NOTICE_COOKIE] : [];
    const sent = headers.entries.filter(([name]) => /^cookie$/i.test(name)).map(([, value]) => value);
    headers.set('Cookie', [...sent, ...actions.values('send-wafer'), ...notice].join('; '));
  },
};

/** When the cookie ends, as a browser reads it: `Max-Age` beats `Expires`. Undefined for a session cookie. */
function expiryOf(attributes: readonly string[], now: number): number | undefined {
  const valuesOf = (name: RegExp): string[] => attributes.flatMap((attribute) => name.exec(attribute)?.[1] ?? []);
  const maxAge = valuesOf(/^\s*max-age\s*=\s*(-?\d+)\s*$/i).at(-1);
  if (maxAge !== undefined) return now + Number(maxAge) * 1000;
  return valuesOf(/^\s*expires\s*=(.*)/i)
    .map(parseHttpDate)
    .findLast((time) => time !== undefined);
}

/** The cookie with a life of at most `minutes`, where 0 means the session. One that deletes itself still does. */
export function limitLifetime(cookie: string, minutes: number, now: number): string {
  const [pair = '', ...attributes] = cookie.split(';');
  const expiry = expiryOf(attributes, now);
  const limit = now + minutes * 60_000;
  if (expiry !== undefined && expiry <= limit) return cookie;
  const timeless = attributes.filter((attribute) => !LIFETIME_ATTRIBUTE.test(attribute));
  const ending = minutes > 0 ? [` expires=${formatHttpDate(limit)}`] : [];
  return [pair, ...timeless, ...ending].join(';');
}

export const limitCookieLifetime: Effect = {
  when: ['session-cookies-only', 'limit-cookie-lifetime'],
  response({ decision: { actions } }, { headers }) {
    const limit = actions.has('session-cookies-only') ? '0' : (actions.value('limit-cookie-lifetime') ?? '0');
    const minutes = Math.max(0, Number.parseInt(limit, 10) || 0);
    // A site deletes a cookie by its own clock, which may be ahead.
    const siteTime = (): number => (minutes === 0 ? (parseHttpDate(headers.get('date') ?? '') ?? 0) : 0);
    headers.update('set-cookie', (cookie) => limitLifetime(cookie, minutes, Math.max(Date.now(), siteTime())));
  },
};
