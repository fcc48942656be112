import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';

const LINGER_MILLISECONDS = 2000;

/** Answers a connection that has no readable request, and closes it. */
export function refuse(socket: Socket, status: number, message: string): void {
  const body = `Privet: ${message}\n`;
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    'Content-Type: text/plain; charset=utf-8',
    `Content-Length: ${Buffer.byteLength(body)}`,
    'Connection: close',
  ];
  // Closing with unread input would reset the connection before the client has read the answer.
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`).resume();
  setTimeout(() => socket.destroy(), LINGER_MILLISECONDS).unref();
}
