import { constants, type Http2Stream } from 'node:http2';
import { causeOf } from '../base/system-error.ts';
import { Body, BrokenOff } from '../http/body.ts';
import type { Header } from '../http/headers.ts';
import { passableTrailers } from '../http/hop-by-hop.ts';
import { readFields, toFields } from './http2-fields.ts';
import type { InboundMessage } from './http2-inbound.ts';
import type { Http2Link } from './http2-link.ts';
import { writeBody } from './write-body.ts';

/** Where a body comes from. */
export interface BodyOrigin {
  readonly link: Http2Link;
  readonly stream: Http2Stream;
  readonly message: InboundMessage;
  /** What `Content-Length` says. */
  readonly length: number | undefined;
}

/** From what has come so far. */
export function contradictsLength({ dataBytes, isEnded }: InboundMessage, length: number | undefined): boolean {
  return length !== undefined && (dataBytes > length || (isEnded && dataBytes < length));
}

export const WRONG_LENGTH = 'Its Content-Length disagrees with its data.';

/** Why a stream closed too early. Node shows a lost connection as CANCEL, which the peer never said. */
export function causeOfClosing(stream: Http2Stream, link: Http2Link): BrokenOff {
  return link.isOver || link.fault
    ? new BrokenOff('It broke off before its end.')
    : new BrokenOff('It was reset before its end.', stream.rstCode);
}

/** The code with which to pass a break on. Browsers take NO_ERROR for an end, and a repeat is for one hop only. */
export function resetCodeFor(cause: unknown, otherwise: number): number {
  const code = cause instanceof BrokenOff ? cause.code : undefined;
  const invitesRepeat = code === constants.NGHTTP2_REFUSED_STREAM || code === constants.NGHTTP2_HTTP_1_1_REQUIRED;
  return !code || invitesRepeat ? otherwise : code;
}

function trailersOf({ trailers }: InboundMessage): Header[] {
  if (!trailers) throw new Error('Its trailers are too large.');
  return passableTrailers(readFields(trailers).headers.entries);
}

function feed(body: Body, { link, stream, message, length }: BodyOrigin): void {
  let received = 0;
  // Whoever gets all that was announced takes the message for whole, so this waits until it is known to be.
  let lastByte: Buffer | undefined;
  const settle = (): void => {
    try {
      if (contradictsLength(message, length)) throw new Error(WRONG_LENGTH);
      if (!message.isEnded || received < message.dataBytes || body.hasArrived) return;
      const trailers = trailersOf(message);
      if (lastByte) body.push(lastByte);
      body.end(trailers);
      stream.resume();
    } catch (error) {
      body.fail(new BrokenOff(causeOf(error), constants.NGHTTP2_PROTOCOL_ERROR));
    }
  };
  const accept = (piece: Buffer): void => {
    received += piece.length;
    if (received === length) lastByte = piece.subarray(-1);
    const isWanted = !contradictsLength(message, length);
    if (isWanted && !body.push(received === length ? piece.subarray(0, -1) : piece)) stream.pause();
    settle();
  };
  const finish = (): void => {
    // When a connection closes, Node destroys even the streams that are complete but not yet read.
    stream.off('data', accept);
    for (let piece = stream.read(); piece !== null; piece = stream.read()) accept(piece);
    settle();
    if (body.hasArrived) return;
    const cause = causeOfClosing(stream, link);
    // Some sites send all that they announced, and then this in place of the end.
    if (cause.code === constants.NGHTTP2_NO_ERROR && message.dataBytes === length) message.isEnded = true;
    settle();
    body.fail(cause);
  };
  if (stream.destroyed) finish();
  else stream.on('data', accept).on('end', finish).on('close', finish);
}

/** The stream is not read until the body is asked for. */
export function receiveHttp2Body(origin: BodyOrigin, cancel: () => void): Body {
  let isFed = false;
  const resume = (): void => {
    if (!isFed) feed(body, origin);
    isFed = true;
    origin.stream.resume();
  };
  const body = new Body({ resume, cancel });
  return body;
}

/**
 * For a stream that was opened with `waitForTrailers`. Without that, node:http2 would end the stream in good order just
 * before any reset, and half a body would look whole. Rejects with BrokenOff.
 */
export async function sendHttp2Body(body: Body, stream: Http2Stream): Promise<void> {
  stream.once('wantTrailers', () => stream.sendTrailers(toFields(body.trailers)));
  await writeBody(body, stream);
  stream.end();
}
