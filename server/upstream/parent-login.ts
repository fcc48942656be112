// The login that a route gives its parent proxy: `forward PATTERN USER:PASSWORD@PARENT`.
import type { Route } from '../../shared/syntax/route.ts';
import { HeaderList } from '../http/headers.ts';
import type { SiteRequest } from '../http/messages.ts';
import { asksParent, type Trip } from './trip.ts';

/** The value of `Proxy-Authorization`, where the route has a login. */
export function parentLogin({ parent }: Route): string | undefined {
  if (!parent?.credentials) return undefined;
  const { user, password } = parent.credentials;
  return `Basic ${Buffer.from(`${user}:${password}`, 'latin1').toString('base64')}`;
}

/** For a request of Privet's own. Only one that is handed to the parent gets any. */
export function parentLoginHeaders(trip: Trip): Record<string, string> {
  const login = asksParent(trip) ? parentLogin(trip.route) : undefined;
  return login === undefined ? {} : { 'Proxy-Authorization': login };
}

/** On a copy, which no log sees. A TRACE goes without, because its answer would show the client the password. */
export function withParentLogin(trip: Trip, request: SiteRequest): SiteRequest {
  const login = asksParent(trip) ? parentLogin(trip.route) : undefined;
  if (login === undefined || request.method.toUpperCase() === 'TRACE') return request;
  const headers = new HeaderList(request.headers.entries);
  headers.set('Proxy-Authorization', login);
  return { ...request, headers };
}
