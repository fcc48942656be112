// Fetches the issuer that a site's certificate names. The site chose the URL, so all about it is limited.

import type { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { oncePer } from '../../shared/once-per.ts';
import { RecentMap } from '../../shared/recent-map.ts';
import { formatUrl, parseUrl, type Target } from '../../shared/rules/target.ts';
import { isDirect, isSameRoute } from '../../shared/syntax/route.ts';
import type { Snapshot } from '../config/snapshot.ts';
import type { Privacy } from '../http/privacy.ts';
import { parseIssuers } from '../tls/missing-issuers.ts';
import { connect } from './connect.ts';
import { parentLoginHeaders } from './parent-login.ts';
import { asksParent, ownTrip, type Trip } from './trip.ts';

interface Entry {
  readonly issuers: Promise<X509Certificate[]>;
  expiresAt: number;
}

const MAX_BYTES = 64 * 1024;
const MAX_REDIRECTS = 3;
const DEADLINE_MILLISECONDS = 5000;
const MEMORY = { urls: 256, foundMilliseconds: 86_400_000, failedMilliseconds: 60_000 };

const cacheFor = oncePer((_snapshot: Snapshot) => new RecentMap<string, Entry>(MEMORY.urls));

/** A site that is reached through a forwarder must not learn the user's address by naming a server of its own. */
function tripFor(target: Target, site: Trip, maxPrivacy: Privacy): Trip {
  const trip = { ...ownTrip(site, target), maxPrivacy };
  return isDirect(trip.route) && !site.route.parentIsWebServer ? { ...trip, route: site.route } : trip;
}

async function ask(url: URL, site: Trip, maxPrivacy: Privacy, signal: AbortSignal): Promise<IncomingMessage> {
  const target = parseUrl(url.origin + url.pathname + url.search);
  // Over https, the check of one certificate could lead to that of another.
  if (target?.scheme !== 'http') throw new Error('not an http URL');
  const trip = tripFor(target, site, maxPrivacy);
  const isSameParent = asksParent(trip) && isSameRoute(trip.route, site.route);
  const login = isSameParent ? site.client?.tunnel?.headers.get('proxy-authorization') : undefined;
  const headers = {
    Host: target.authority,
    ...(login && { 'Proxy-Authorization': login }),
    ...parentLoginHeaders(trip),
  };
  const path = asksParent(trip) ? formatUrl(target) : target.path;
  const socket = await connect(trip, { signal });
  const sent = request({ path, headers, signal, createConnection: () => socket }).end();
  // Once the response has begun, an error reaches its reader too.
  sent.on('error', () => undefined);
  const [response] = await once(sent, 'response', { signal });
  return response;
}

async function readLimited(body: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new Error('too large for a certificate');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function download(start: string, site: Trip, limit: Privacy, signal: AbortSignal): Promise<X509Certificate[]> {
  let url = new URL(start);
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    const response = await ask(url, site, limit, signal);
    const { statusCode = 0, headers } = response;
    if (statusCode === 200) return parseIssuers(await readLimited(response));
    response.destroy();
    if (statusCode < 300 || statusCode > 399 || headers.location === undefined) break;
    url = new URL(headers.location, url);
  }
  return [];
}

/** A look-up cannot be aborted, so the deadline does not wait for the download to notice. */
async function downloadInTime(url: string, site: Trip, maxPrivacy: Privacy): Promise<X509Certificate[]> {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), DEADLINE_MILLISECONDS);
  try {
    return await Promise.race([
      download(url, site, maxPrivacy, stop.signal),
      once(stop.signal, 'abort').then(() => []),
    ]);
  } catch {
    // Whatever the cause, the user is told that the site's chain is incomplete.
    return [];
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}

/** The certificates at `url`, or none. Those who ask at the same time share one download. */
export function fetchIssuers(url: string, site: Trip, maxPrivacy: Privacy): Promise<X509Certificate[]> {
  const cache = cacheFor(site.snapshot);
  // What one site was refused must not count against another that may have it.
  const key = `${maxPrivacy} ${JSON.stringify(site.route)} ${url}`;
  const known = cache.get(key);
  if (known && Date.now() < known.expiresAt) return known.issuers;
  const entry = { issuers: downloadInTime(url, site, maxPrivacy), expiresAt: Date.now() + MEMORY.failedMilliseconds };
  cache.set(key, entry);
  void entry.issuers.then((issuers) => {
    if (issuers.length > 0) entry.expiresAt = Date.now() + MEMORY.foundMilliseconds;
  });
  return entry.issuers;
}
