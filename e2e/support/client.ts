import { once } from 'node:events';
import {
  type Agent,
  type IncomingHttpHeaders,
  type IncomingMessage,
  type OutgoingHttpHeaders,
  request,
} from 'node:http';
import { connect, type Socket } from 'node:net';
import { expect, vi } from 'vitest';
import { onCleanup } from './cleanup.ts';

export interface AskOptions {
  method?: string;
  headers?: OutgoingHttpHeaders;
  body?: string | Buffer;
  agent?: Agent;
  /** Another loopback address to come from, such as 127.0.0.2. */
  localAddress?: string;
}

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  trailers: IncomingHttpHeaders;
  interim: { status: number; headers: IncomingHttpHeaders }[];
  body: Buffer;
  text: string;
  /** False where the response broke off. */
  complete: boolean;
}

export function readAnswer(response: IncomingMessage, interim: Answer['interim'] = []): Promise<Answer> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    response.on('data', (chunk) => chunks.push(chunk));
    response.on('close', () => {
      const body = Buffer.concat(chunks);
      const { statusCode: status = 0, headers, trailers, complete } = response;
      resolve({ status, headers, trailers, interim, body, text: body.toString(), complete });
    });
  });
}

/** One request to the proxy on `port`. */
export function ask(port: number, url: string, { headers, body, agent, ...options }: AskOptions = {}): Promise<Answer> {
  const host = url.startsWith('/') ? `127.0.0.1:${port}` : url.split('/')[2];
  return new Promise((resolve, reject) => {
    const interim: Answer['interim'] = [];
    const all = { host: '127.0.0.1', port, path: url, headers: { Host: host, ...headers }, agent: agent ?? false };
    request({ ...all, ...options, maxHeaderSize: 1 << 20 }, (response) => resolve(readAnswer(response, interim)))
      .on('information', ({ statusCode: status, headers }) => interim.push({ status, headers }))
      .on('error', reject)
      .end(body);
  });
}

export interface RawConnection {
  socket: Socket;
  send(text: string): boolean;
  received(): string;
  closed: Promise<{ hadError: boolean }>;
  /** Waits until this text has arrived, and gives all that has. */
  until(text: string): Promise<string>;
}

/** A connection for tests that look at the bytes themselves, as latin1. */
export async function openRaw(
  port: number,
  options: { host?: string; localAddress?: string; noDelay?: boolean } = {},
): Promise<RawConnection> {
  const socket = connect({ port, host: '127.0.0.1', ...options });
  onCleanup(() => socket.destroy());
  await once(socket, 'connect');
  return watchSocket(socket);
}

function watchSocket(socket: Socket): RawConnection {
  let received = '';
  socket.on('data', (chunk) => {
    received += chunk.toString('latin1');
  });
  socket.on('error', () => {});
  return {
    socket,
    send: (text) => socket.write(text, 'latin1'),
    received: () => received,
    closed: new Promise((resolve) => socket.on('close', (hadError) => resolve({ hadError }))),
    async until(text) {
      await vi.waitFor(() => expect(received).toContain(text), { interval: 5, timeout: 20_000 });
      return received;
    },
  };
}

/** Sends bytes and gives all that comes back before the connection closes. */
export async function exchangeRaw(port: number, text: string): Promise<string> {
  const connection = await openRaw(port);
  connection.send(text);
  await connection.closed;
  return connection.received();
}

/** Asks for a tunnel, and gives the connection once the answer's head is there. */
export async function openTunnel(
  port: number,
  authority: string,
  headers = '',
): Promise<RawConnection & { status: number }> {
  const connection = await openRaw(port);
  connection.send(`CONNECT ${authority} HTTP/1.1\r\nHost: ${authority}\r\n${headers}\r\n`);
  const head = await connection.until('\r\n\r\n');
  return { ...connection, status: Number(head.split(' ')[1]) };
}
