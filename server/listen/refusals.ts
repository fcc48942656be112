import { ServerResponse, STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { errorCode } from '../base/system-error.ts';
import { MAX_HEAD_BYTES } from '../http/headers.ts';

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

/** The response that Node is sending, or is about to send, on a client's socket. */
export function pendingAnswerOn(socket: Socket): ServerResponse | undefined {
  return '_httpMessage' in socket && socket._httpMessage instanceof ServerResponse ? socket._httpMessage : undefined;
}

/** Closes a client's connection so that it cannot take what it has got for a whole response. */
export function hangUp(socket: Socket): void {
  const answer = pendingAnswerOn(socket);
  // A body without length or chunks ends with the connection, and only a reset tells the client otherwise.
  const endsWithConnection = answer?.headersSent === true && !answer.chunkedEncoding && !answer.shouldKeepAlive;
  if (endsWithConnection && !socket.destroyed && !('encrypted' in socket)) socket.resetAndDestroy();
  else socket.destroy();
}

/** For what Node's parser could not read. */
export function refuseUnreadable(error: Error, socket: Socket): void {
  const code = errorCode(error) ?? '';
  const answer = pendingAnswerOn(socket);
  if (socket.writableEnded) return;
  if (socket.writable && answer?.req.complete) {
    // The fault lies after a sound request, whose answer comes first and is the last.
    socket.pause();
    answer.once('finish', () => socket.destroySoon());
  } else if (!socket.writable || answer?.headersSent) hangUp(socket);
  else if (code === 'HPE_HEADER_OVERFLOW') refuse(socket, 431, `the headers are over ${MAX_HEAD_BYTES / 1024} KB.`);
  else if (code === 'ERR_HTTP_REQUEST_TIMEOUT') refuse(socket, 408, 'the request took too long to arrive.');
  else refuse(socket, 400, `this is not a valid HTTP request. ${error.message}.`);
}
