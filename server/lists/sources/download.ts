import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import type { Socket } from 'node:net';
import { addAbortSignal } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { formatUrl, parseUrl, type Target } from '../../../shared/rules/target.ts';
import { errorCode } from '../../base/system-error.ts';
import { MAX_LIST_BYTES, TOO_LARGE } from '../../config/list-file.ts';
import type { LiveConfig } from '../../config/live-config.ts';
import { HeaderList } from '../../http/headers.ts';
import type { OwnAddresses } from '../../http/own-addresses.ts';
import type { Privacy } from '../../http/privacy.ts';
import { secureToOrigin } from '../../tls/origin-trust.ts';
import { connect } from '../../upstream/connect.ts';
import { parentLoginHeaders } from '../../upstream/parent-login.ts';
import { connectThrough } from '../../upstream/parent-tunnel.ts';
import { asksParent, ownTrip, privacyOfTarget, type Trip } from '../../upstream/trip.ts';

/** What lets a server say that a copy is still current. */
export interface Validators {
  readonly etag?: string;
  readonly lastModified?: string;
}

/** Where a list came from, which bounds where its included files may come from. */
export interface Server {
  /** That of its URL, and the one that it redirected to. */
  readonly origins: readonly string[];
  readonly privacy: Privacy;
}

interface Reply {
  readonly validators: Validators;
  readonly server: Server;
}

export interface Download {
  readonly url: string;
  readonly validators: Validators;
  /** The file that the body is written to, as it comes: perhaps gzipped. */
  readonly destination: string;
  readonly signal: AbortSignal;
  readonly includedBy?: Server;
}

/** What a download needs to take the way that a client's request would. */
export interface Downloader {
  readonly config: Pick<LiveConfig, 'snapshot'>;
  readonly guard: RegexGuard;
  readonly ownAddresses: OwnAddresses;
  readonly version: string;
}

const MAX_REDIRECTS = 5;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

async function open(trip: Trip, target: Target, signal: AbortSignal): Promise<{ socket: Socket; path: string }> {
  if (target.scheme === 'http') {
    return { socket: await connect(trip), path: asksParent(trip) ? formatUrl(target) : target.path };
  }
  const tunnel = addAbortSignal(signal, await connectThrough(trip, new HeaderList()));
  return { socket: await secureToOrigin(tunnel, target.host, trip.snapshot, { verify: true }), path: target.path };
}

/** Takes the way that a client's request for the URL would take, and no other. `privacy` is that of the server. */
async function ask(
  downloader: Downloader,
  url: URL,
  { validators, signal }: Download,
  maxPrivacy: Privacy | undefined,
): Promise<{ response: IncomingMessage; privacy: Privacy }> {
  const target = parseUrl(url.origin + url.pathname + url.search);
  if (!target) throw new Error('It leads to an address that is not http or https.');
  const trip = { ...ownTrip({ ...downloader, snapshot: downloader.config.snapshot }, target), maxPrivacy };
  const { socket, path } = await open(trip, target, signal);
  const privacy = privacyOfTarget(trip, socket.remoteAddress);
  const headers = {
    Host: target.authority,
    'User-Agent': `Privet/${downloader.version}`,
    Accept: 'text/plain, */*',
    'Accept-Encoding': 'gzip',
    ...(target.scheme === 'http' && parentLoginHeaders(trip)),
    ...(validators.etag && { 'If-None-Match': validators.etag }),
    ...(validators.lastModified && { 'If-Modified-Since': validators.lastModified }),
  };
  const sent = request({ path, headers, signal, createConnection: () => socket }).end();
  // Once the response has begun, an error reaches its reader too.
  sent.on('error', () => undefined);
  const [response] = await once(sent, 'response');
  return { response, privacy };
}

async function followRedirects(
  downloader: Downloader,
  download: Download,
): Promise<{ response: IncomingMessage; server: Server }> {
  let url = new URL(download.url);
  let server = download.includedBy;
  let maxPrivacy = server?.privacy;
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    const { response, privacy } = await ask(downloader, url, download, maxPrivacy);
    server ??= { origins: [url.origin], privacy };
    const { location } = response.headers;
    if (!REDIRECTS.has(response.statusCode ?? 0) || location === undefined) {
      return { response, server: { ...server, origins: [...server.origins, url.origin] } };
    }
    response.destroy();
    if (!URL.canParse(location, url.href)) throw new Error('It redirects to an address that is not valid.');
    const next = new URL(location, url);
    if (url.protocol === 'https:' && next.protocol === 'http:') throw new Error('It redirects from https to http.');
    if (download.includedBy?.origins.includes(next.origin) === false)
      throw new Error('It redirects to another server.');
    url = next;
    maxPrivacy = privacy;
  }
  throw new Error(`It redirects more than ${MAX_REDIRECTS} times.`);
}

async function* limited(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MAX_LIST_BYTES) throw new Error(`The reply was refused: ${TOO_LARGE}.`);
    yield chunk;
  }
}

/** Undefined where the old copy is current. Throws with a sentence for the user. */
export async function downloadList(downloader: Downloader, download: Download): Promise<Reply | undefined> {
  const { response, server } = await followRedirects(downloader, download);
  try {
    const { statusCode, headers } = response;
    const { etag, lastModified } = download.validators;
    if (statusCode === 304 && (etag || lastModified)) return undefined;
    if (statusCode !== 200) throw new Error(`The server answered with status ${statusCode}.`);
    if (Number(headers['content-length']) > MAX_LIST_BYTES) throw new Error(`The reply was refused: ${TOO_LARGE}.`);
    if (!/^(identity|(x-)?gzip)$/i.test(headers['content-encoding'] ?? 'identity')) {
      throw new Error('The reply is compressed in a way that was not asked for.');
    }
    await pipeline(response, limited, createWriteStream(download.destination, { mode: 0o600, flush: true }));
    return { validators: { etag: headers.etag, lastModified: headers['last-modified'] }, server };
  } catch (error) {
    throw errorCode(error) === 'ECONNRESET' ? new Error('The reply broke off before its end.') : error;
  } finally {
    response.destroy();
  }
}
