import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { MAX_HEAD_BYTES } from '../http/headers.ts';
import { errorCode } from '../system-error.ts';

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

function hasStartedAnswer(socket: Socket): boolean {
  const answer = '_httpMessage' in socket ? socket._httpMessage : undefined;
  return typeof answer === 'object' && answer !== null && 'headersSent' in answer && answer.headersSent === true;
}

/** For what Node's parser could not read. */
export function refuseUnreadable(error: Error, socket: Socket): void {
  const code = errorCode(error) ?? '';
  if (socket.writableEnded) return;
  if (!socket.writable || hasStartedAnswer(socket)) socket.destroy();
  else if (code === 'HPE_HEADER_OVERFLOW') refuse(socket, 431, `the headers are over ${MAX_HEAD_BYTES / 1024} KB.`);
  else if (code === 'ERR_HTTP_REQUEST_TIMEOUT') refuse(socket, 408, 'the request took too long to arrive.');
  else refuse(socket, 400, `this is not a valid HTTP request. ${error.message}.`);
}
