// The ways in which a client can talk to a site through the proxy.
import { once } from 'node:events';
import { type Agent, type RequestOptions, request } from 'node:http';
import { connect as connectHttp2 } from 'node:http2';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { connect as connectTls } from 'node:tls';
import { type Ground, HOSTS, pick, secureAuthority, WEB_SERVER_HOST } from './ground.ts';

export interface Channel {
  readonly name: string;
  /** False for a tunnel, in which Privet sees no request. */
  readonly isFiltered: boolean;
  ask(path: string, body?: string): Promise<Readable>;
  close(): void;
}

function ignore(): void {}

async function askByHttp1(options: RequestOptions, body?: string): Promise<Readable> {
  const sent = request({ ...options, method: body ? 'POST' : 'GET' }).on('error', ignore);
  const [response] = await once(sent.end(body), 'response');
  return response;
}

async function openTunnel({ proxyPort }: Ground, authority: string): Promise<Socket> {
  const sent = request({ host: '127.0.0.1', port: proxyPort, method: 'CONNECT', path: authority, agent: false });
  const [{ statusCode }, socket] = await once(sent.end(), 'connect');
  socket.on('error', ignore);
  if (statusCode === 200) return socket;
  socket.destroy();
  throw new Error(`CONNECT ${authority}: status ${statusCode}`);
}

async function openInspected(ground: Ground, authority: string, protocol: string): Promise<Socket> {
  const socket = await openTunnel(ground, authority);
  // Privet makes its authority as it starts, and the tests of inspection check its certificates.
  const secure = connectTls({ socket, ALPNProtocols: [protocol], rejectUnauthorized: false }).on('error', ignore);
  await once(secure, 'secureConnect');
  if (secure.alpnProtocol === protocol) return secure;
  secure.destroy();
  throw new Error(`${authority}: ${protocol} was not taken`);
}

/** It is good for one request. */
function http1On(socket: Socket, authority: string): Pick<Channel, 'ask' | 'close'> {
  return {
    ask: (path, body) => askByHttp1({ createConnection: () => socket, path, headers: { Host: authority } }, body),
    close: () => socket.destroy(),
  };
}

/** Without an agent, each request has a connection of its own. */
export function plainChannel(ground: Ground, agent: Agent | false = false): Channel {
  const authority = `${pick(ground, [...HOSTS, WEB_SERVER_HOST])}:${ground.plainPort}`;
  const proxy = { host: '127.0.0.1', port: ground.proxyPort, headers: { Host: authority }, agent };
  return {
    name: `plain to ${authority}`,
    isFiltered: true,
    ask: (path, body) => askByHttp1({ ...proxy, path: `http://${authority}${path}` }, body),
    close: ignore,
  };
}

export async function tunnelChannel(ground: Ground): Promise<Channel> {
  const authority = `${pick(ground, HOSTS)}:${ground.plainPort}`;
  const socket = await openTunnel(ground, authority);
  return { name: `tunnel to ${authority}`, isFiltered: false, ...http1On(socket, authority) };
}

export async function inspectedHttp1Channel(ground: Ground): Promise<Channel> {
  const authority = secureAuthority(ground);
  const socket = await openInspected(ground, authority, 'http/1.1');
  return { name: `inspected HTTP/1.1 to ${authority}`, isFiltered: true, ...http1On(socket, authority) };
}

export async function inspectedHttp2Channel(ground: Ground): Promise<Channel> {
  const authority = secureAuthority(ground);
  const socket = await openInspected(ground, authority, 'h2');
  const session = connectHttp2(`https://${authority}`, { createConnection: () => socket }).on('error', ignore);
  return {
    name: `inspected HTTP/2 to ${authority}`,
    isFiltered: true,
    async ask(path, body) {
      const stream = session.request({ ':method': body ? 'POST' : 'GET', ':path': path }, { endStream: false });
      await once(stream.on('error', ignore).end(body), 'response');
      return stream;
    },
    close: () => session.destroy(),
  };
}
