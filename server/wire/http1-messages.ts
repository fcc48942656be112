import type { IncomingMessage, OutgoingMessage } from 'node:http';
import { errorCode } from '../base/system-error.ts';
import { type Body, BrokenOff, Malformed } from '../http/body.ts';
import type { Header } from '../http/headers.ts';
import { formatHeader, HeaderList } from '../http/headers.ts';
import { passableTrailers } from '../http/hop-by-hop.ts';
import { writeBody } from './write-body.ts';

function trailersOf({ rawTrailers }: IncomingMessage): Header[] {
  return rawTrailers.length === 0 ? [] : passableTrailers(HeaderList.fromRaw(rawTrailers).entries);
}

function takeUnread(body: Body, message: IncomingMessage): void {
  for (let piece = message.read(); piece !== null; piece = message.read()) body.push(piece);
}

/** Fills `body` from the message, from now on. */
export function feedBody(body: Body, message: IncomingMessage): void {
  if (message.complete) {
    takeUnread(body, message);
    body.end(trailersOf(message));
    return;
  }
  const accept = (piece: Buffer): void => {
    if (!body.push(piece)) message.pause();
  };
  const breakOff = (): void => {
    if (body.hasArrived) return;
    // Node destroys a message that breaks off together with what has come and is not yet read.
    message.off('data', accept);
    takeUnread(body, message);
    const isMalformed = errorCode(message.errored)?.startsWith('HPE_');
    body.fail(isMalformed ? new Malformed('Its chunks are malformed.') : new BrokenOff('It broke off before its end.'));
  };
  if (message.destroyed) breakOff();
  else message.on('data', accept);
  message.on('end', () => body.end(trailersOf(message))).on('close', breakOff);
}

/** Sends the body with its trailers, and ends the message. Rejects with BrokenOff. */
export async function sendBody(body: Body, message: OutgoingMessage): Promise<void> {
  // The head must not wait for a body that is slow to start. flushHeaders() would re-encode bytes above 127.
  if (!body.hasWaiting) message.write(Buffer.alloc(0));
  await writeBody(body, message);
  if (body.trailers.length > 0) {
    message.addTrailers(body.trailers.map(([name, value]): [string, string] => [name, value]));
  }
  message.end();
}

export function formatHead(firstLine: string, headers: readonly Header[]): Buffer {
  return Buffer.from(`${[firstLine, ...headers.map(formatHeader)].join('\r\n')}\r\n\r\n`, 'latin1');
}

export function wantsKeepAlive(httpVersion: string, headers: HeaderList): boolean {
  const wishes = [...headers.tokens('connection'), ...headers.tokens('proxy-connection')];
  return httpVersion === '1.0' ? wishes.includes('keep-alive') : !wishes.includes('close');
}
