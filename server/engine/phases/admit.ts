import { hostOf, makeTarget, parseUrl, type Target } from '../../../shared/rules/target.ts';
import type { Settings } from '../../../shared/syntax/settings.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import type { Client, InspectedTunnel } from '../../http/client.ts';
import { Failure } from '../../http/failure.ts';
import { type HeaderList, MAX_HEADERS } from '../../http/headers.ts';
import type { ClientRequest } from '../../http/messages.ts';
import { isIP } from '../../http/vocabulary.ts';

export interface Admission {
  readonly target: Target;
  /** The client opened Privet's port as it would a web site. */
  readonly isDirect: boolean;
}

function invalid(message: string): Failure {
  return new Failure('bad-request', message);
}

/** Some clients write a whole URL after CONNECT. */
function tunnelTarget(authority: string): Target {
  const target = makeTarget('https', parseUrl(authority)?.authority ?? authority, '/');
  if (!target) throw invalid(`CONNECT needs host:port, not "${bytesToText(authority)}".`);
  return target;
}

function absoluteTarget(url: string): Target {
  const target = parseUrl(url);
  if (target?.scheme !== 'http') {
    throw invalid('Privet forwards valid http:// URLs, and HTTPS through CONNECT. It does not speak FTP.');
  }
  return target;
}

/** Where `named` gives no port, it is taken to mean the tunnel's. */
function isSameSite(named: Target | undefined, site: Target): boolean {
  if (!named || hostOf(named) !== hostOf(site)) return false;
  return named.port === site.port || !/:\d+$/.test(named.authority);
}

/** The rules judge the tunnel's site, so a request that names another would slip past those for that one. */
function targetInside({ target: site, asked }: InspectedTunnel, { method, address, headers }: ClientRequest): Target {
  const named = address.startsWith('/') ? { ...site, path: address } : parseUrl(address);
  if (method === 'CONNECT' || !named) throw invalid('A request inside a tunnel needs a path.');
  const host = headers.get('host') || site.authority;
  const inHeader = makeTarget('https', host, '/');
  // A client that was diverted to an address may have been diverted to another port too, and not know of it.
  const isForSite = asked
    ? [named, inHeader].every((each) => each && hostOf(each) === hostOf(site))
    : named.port === site.port && isSameSite(named, site) && isSameSite(inHeader, site);
  if (!isForSite) {
    throw new Failure('misdirected', `This tunnel leads to ${bytesToText(site.authority)} only.`);
  }
  return { ...site, path: named.path };
}

/** Any other name could be a web page's own, pointed at this machine to read the admin pages (DNS rebinding). */
function isDirectName(host: string, settings: Settings): boolean {
  return isIP(host) !== 0 || host === 'localhost' || host === settings.hostname?.toLowerCase();
}

function admitByHost(path: string, headers: HeaderList, client: Client, settings: Settings): Admission {
  const target = makeTarget('http', headers.get('host') ?? '', path);
  if (!target) throw invalid('The request has neither a full URL nor a valid Host header.');
  const isIntercepted = settings.acceptInterceptedRequests && target.port !== client.listener.port;
  const isDirect = isDirectName(target.host, settings) && !isIntercepted;
  if (isDirect || settings.acceptInterceptedRequests) return { target, isDirect };
  throw new Failure(
    'access-denied',
    `Privet does not answer to the name "${bytesToText(target.host)}". Open it by its IP address, name it with ` +
      '"hostname" in the configuration, or set "accept-intercepted-requests 1" for diverted traffic.',
  );
}

/** Finds out where a request is going. Throws Failure. */
export function admit(arrival: ClientRequest, { settings, access }: Snapshot): Admission {
  const { client, method, address: url, headers } = arrival;
  // The access list may have changed since the connection was accepted.
  if (!access.admits(client)) throw new Failure('access-denied', "This proxy's access list does not let you in.");
  if (headers.entries.length > MAX_HEADERS) throw new Failure('too-many-headers', `Privet takes up to ${MAX_HEADERS}.`);
  if (headers.count('host') > 1) {
    throw invalid('The request has more than one Host header.');
  }
  if (headers.tokens('transfer-encoding').some((coding) => coding !== 'chunked')) {
    throw new Failure('not-implemented', 'The only transfer coding that Privet accepts is "chunked".');
  }
  if (client.tunnel) return { target: targetInside(client.tunnel, arrival), isDirect: false };
  if (method === 'CONNECT') return { target: tunnelTarget(url), isDirect: false };
  if (url.startsWith('/')) return admitByHost(url, headers, client, settings);
  return { target: absoluteTarget(url), isDirect: false };
}
