// The test button of the Settings screen: goes a route as a request would, and says in words how far it got.

import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import type { Socket } from 'node:net';
import type { Trial } from '../../shared/api/settings.ts';
import { formatUrl, type Target } from '../../shared/rules/target.ts';
import { formatEndpoint, isDirect } from '../../shared/syntax/route.ts';
import { causeOf } from '../base/system-error.ts';
import { Failure } from '../http/failure.ts';
import { connect } from './connect.ts';
import { parentLoginHeaders } from './parent-login.ts';
import { connectSecurely } from './secure.ts';
import { logInToSocks5 } from './socks.ts';
import { asksParent, type Trip } from './trip.ts';

/** A trip that has no target yet. */
type Way = Omit<Trip, 'target'>;

const MAX_SECONDS = 20;
const PARENT_FAILURES = new Set([502, 503, 504]);

function failed(message: string): Trial {
  return { works: false, message };
}

/** Privet contacts no site that the user has not named, so this is all that can be told without one. */
async function tryFirstServer(way: Way, signal: AbortSignal): Promise<Trial> {
  const { socks, parent } = way.route;
  const first = socks ?? parent;
  if (!first) return failed('A direct route has no server to try. Name a site to test with.');
  const kind = socks ? 'SOCKS server' : 'parent proxy';
  const server = `The ${kind} at ${formatEndpoint(first)}`;
  let socket: Socket;
  try {
    socket = await connect({ ...way, route: {}, target: first }, { signal });
  } catch (error) {
    const hint = socks?.protocol === 'socks5t' ? ' Is Tor running?' : '';
    return failed(`The ${kind} cannot be reached. ${causeOf(error)}${hint}`);
  }
  const further = 'Name a site to test the whole way.';
  if (!socks?.protocol.startsWith('socks5')) return { works: true, message: `${server} takes connections. ${further}` };
  try {
    await logInToSocks5(socket, socks);
  } catch (error) {
    return failed(
      error instanceof Failure ? error.message : `${server} does not answer in SOCKS 5: ${causeOf(error)}.`,
    );
  }
  return { works: true, message: `${server} lets Privet in. ${further}` };
}

async function askForHead(trip: Trip, site: Target, socket: Socket, signal: AbortSignal): Promise<IncomingMessage> {
  const path = asksParent(trip) ? formatUrl(site) : site.path;
  const headers = { Host: site.authority, ...parentLoginHeaders(trip) };
  const options = { method: 'HEAD', path, headers, signal, insecureHTTPParser: true };
  const sent = request({ ...options, createConnection: () => socket }).end();
  // Closing the connection after the answer is an error to Node too.
  sent.on('error', () => undefined);
  try {
    const [response] = await once(sent, 'response', { signal });
    return response;
  } catch (error) {
    const silent = asksParent(trip) ? 'The parent proxy' : site.authority;
    throw new Failure('no-response', `${silent} took the connection, but gave no HTTP answer: ${causeOf(error)}.`);
  }
}

function judgeStatus(trip: Trip, site: Target, status: number): Trial {
  if (!asksParent(trip)) return { works: true, message: `It works: ${site.authority} answered with status ${status}.` };
  if (status === 407) {
    const hasLogin = trip.route.parent?.credentials !== undefined;
    return failed(`The parent proxy ${hasLogin ? 'refused the' : 'wants a'} user name and password.`);
  }
  if (PARENT_FAILURES.has(status) || status === 403) {
    return failed(`The parent proxy answered with status ${status}: it or ${site.authority} turned the request down.`);
  }
  return { works: true, message: `It works: the parent proxy answered for ${site.authority} with status ${status}.` };
}

async function trySite(way: Way, site: Target, signal: AbortSignal): Promise<Trial> {
  const trip: Trip = { ...way, target: site, tls: site.scheme === 'https' ? 'verified' : undefined };
  try {
    const socket = await (trip.tls ? connectSecurely(trip, signal, false) : connect(trip, { signal }));
    const { statusCode = 0 } = await askForHead(trip, site, socket, signal);
    return judgeStatus(trip, site, statusCode);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    // Where the first server is at fault, its own test says best why.
    const first = isDirect(way.route) ? undefined : await tryFirstServer(way, signal);
    return first?.works === false && !signal.aborted ? first : failed(error.message);
  }
}

/** Without a site, only the route's first server is tried. */
export async function tryRoute(way: Way, site: Target | undefined): Promise<Trial> {
  const done = new AbortController();
  const seconds = Math.min(way.snapshot.settings.socketTimeout || MAX_SECONDS, MAX_SECONDS);
  let timer: NodeJS.Timeout | undefined;
  // A look-up cannot be aborted, so the deadline does not wait for the trial to notice.
  const deadline = new Promise<Trial>((resolve) => {
    timer = setTimeout(resolve, seconds * 1000, failed(`No answer came within ${seconds} s.`));
  });
  try {
    return await Promise.race([site ? trySite(way, site, done.signal) : tryFirstServer(way, done.signal), deadline]);
  } finally {
    clearTimeout(timer);
    done.abort();
  }
}
