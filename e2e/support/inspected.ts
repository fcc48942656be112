import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent } from 'node:http';
import * as http2 from 'node:http2';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { type ConnectionOptions, checkServerIdentity, connect, type TLSSocket } from 'node:tls';
import { vi } from 'vitest';
import { makeCertificate } from './certificates.ts';
import { type Answer, type AskOptions, ask, openTunnel } from './client.ts';
import { HTTP2_LIMITS, type Protocol } from './origins.ts';
import { type Privet, type Setup, startPrivet } from './privet.ts';

/** What the client and what the site speaks. */
export const PAIRINGS: [Protocol, Protocol][] = [
  ['HTTP/1.1', 'HTTP/1.1'],
  ['HTTP/1.1', 'HTTP/2'],
  ['HTTP/2', 'HTTP/1.1'],
  ['HTTP/2', 'HTTP/2'],
];

/** The certificate of the authority that this Privet has made, or is about to make. */
export async function authorityOf(privet: Privet): Promise<string> {
  const read = () => readFileSync(join(privet.stateFolder, 'authority.pem'), 'utf8');
  await vi.waitFor(read, { timeout: 30_000 });
  return read().slice(read().indexOf('-----BEGIN CERTIFICATE'));
}

let siteIdentity: Promise<{ key: string; cert: string }> | undefined;

/** For a site on 127.0.0.1. `startInspecting` trusts it. */
export function siteTls(): Promise<{ key: string; cert: string }> {
  siteIdentity ??= makeCertificate('127.0.0.1').then(({ key, cert }) => ({ key, cert }));
  return siteIdentity;
}

export interface InspectingPrivet extends Privet {
  /** The certificate of its authority. */
  ca: string;
  open(site: { authority: string }, protocol?: Protocol): Promise<InsideClient>;
}

/** A Privet that inspects every site. */
export async function startInspecting({
  config = '',
  actions = '',
  files,
  ...setup
}: Setup = {}): Promise<InspectingPrivet> {
  const privet = await startPrivet({
    ...setup,
    config: `ca-directory .\ntrusted-cas-file trusted.pem\n${config}`,
    actions: `{+https-inspection}\n/\n${actions}`,
    files: { ...files, 'trusted.pem': (await siteTls()).cert },
  });
  const ca = await authorityOf(privet);
  const open = ({ authority }: { authority: string }, protocol: Protocol = 'HTTP/2') =>
    openInside(privet, authority, { ca }, protocol);
  return Object.assign(privet, { ca, open });
}

/** Opens a tunnel and starts TLS in it, trusting `trust.ca` only. */
export async function secureInside(
  privet: Pick<Privet, 'port'>,
  authority: string,
  trust: ConnectionOptions,
): Promise<TLSSocket> {
  const tunnel = await openTunnel(privet.port, authority);
  const host = authority.replace(/:\d+$/, '').replace(/^\[|\]$/g, '');
  // Node compares IPv6 addresses as text.
  const checkName = isIP(host) === 6 ? () => undefined : checkServerIdentity;
  const servername = isIP(host) ? undefined : host;
  const socket = connect({ socket: tunnel.socket, host, servername, checkServerIdentity: checkName, ...trust });
  await once(socket, 'secureConnect');
  return socket.on('error', () => {});
}

export type StreamAnswer = Answer & { rstCode?: number };

export function readStream(stream: http2.ClientHttp2Stream): Promise<StreamAnswer> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    const seen = { headers: {} as http2.IncomingHttpHeaders, trailers: {}, interim: [] as Answer['interim'] };
    stream.on('headers', (headers) => seen.interim.push({ status: Number(headers[':status']), headers }));
    stream.on('response', (headers) => Object.assign(seen, { headers }));
    stream.on('trailers', (trailers) => Object.assign(seen, { trailers }));
    stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', () => {});
    stream.on('close', () => {
      const body = Buffer.concat(chunks);
      const { rstCode } = stream;
      const status = Number(seen.headers[':status'] ?? 0);
      resolve({ ...seen, status, body, text: body.toString(), complete: rstCode === 0, rstCode });
    });
  });
}

function askOver(
  session: http2.ClientHttp2Session,
  authority: string,
  path: string,
  options: AskOptions,
): Promise<StreamAnswer> {
  const { method = 'GET', body, headers: { Host = authority, ...headers } = {} } = options;
  const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
  const fields = { ':method': method, ':path': path, ':authority': String(Host), ...length, ...headers };
  const stream = session.request(fields, { endStream: body === undefined });
  return readStream(body === undefined ? stream : stream.end(body));
}

export interface InsideClient {
  socket: TLSSocket;
  /** Only with HTTP/2. */
  session: http2.ClientHttp2Session;
  ask(path: string, options?: AskOptions): Promise<StreamAnswer>;
}

/** A client inside a tunnel. */
export async function openInside(
  privet: Privet,
  authority: string,
  trust: ConnectionOptions,
  protocol?: Protocol,
): Promise<InsideClient> {
  const ALPNProtocols = protocol === 'HTTP/2' ? ['h2'] : ['http/1.1'];
  const socket = await secureInside(privet, authority, { ALPNProtocols, ...trust });
  const Host = authority.replace(/:443$/, '');
  if (protocol === 'HTTP/2') {
    const session = http2.connect(`https://${authority}`, { ...HTTP2_LIMITS, createConnection: () => socket });
    session.on('error', () => {});
    return { socket, session, ask: (path: string, options: AskOptions = {}) => askOver(session, Host, path, options) };
  }
  const agent = Object.assign(new Agent({ keepAlive: true, maxSockets: 1 }), { createConnection: () => socket });
  return {
    socket,
    session: undefined as unknown as http2.ClientHttp2Session,
    ask: (path: string, options: AskOptions = {}): Promise<StreamAnswer> =>
      ask(privet.port, path, { ...options, agent, headers: { Host, ...options.headers } }),
  };
}

export async function askInside(
  privet: Privet,
  url: string,
  trust: ConnectionOptions,
  protocol?: Protocol,
): Promise<StreamAnswer> {
  const { hostname, port, pathname, search } = new URL(url);
  return (await openInside(privet, `${hostname}:${port || 443}`, trust, protocol)).ask(pathname + search);
}
