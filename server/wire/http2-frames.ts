// The little of HTTP/2's framing (RFC 9113, 4 and 6) that it takes to find the header blocks in a connection.
import { constants } from 'node:http2';
import type { Header } from '../http/headers.ts';

export const FRAME = { data: 0, headers: 1, reset: 3, pushPromise: 5, goaway: 7, continuation: 9 } as const;
export const FLAG = { endStream: 0x1, endHeaders: 0x4, padded: 0x8, priority: 0x20 } as const;

const PREFIX_BYTES = 9;
const PRIORITY_BYTES = 5;
/** The protocol's default, which Privet's settings leave as it is. */
const MAX_PAYLOAD_BYTES = 16_384;
/** A longer string would need more than one byte for its length. */
const MAX_SHORT_STRING = 126;

export interface Frame {
  readonly type: number;
  readonly flags: number;
  readonly streamId: number;
  /** From its first byte to its last. */
  readonly size: number;
  /** Of what it carries, without padding and priority. */
  readonly contentSize: number;
  /** What it carries, where that is part of a header block. */
  readonly fragment: Buffer | undefined;
}

/** The peer has broken the protocol so that the connection cannot go on. */
export class ConnectionFault extends Error {
  readonly http2Code: number;

  constructor(message: string, http2Code: number = constants.NGHTTP2_PROTOCOL_ERROR) {
    super(message);
    this.http2Code = http2Code;
  }
}

/**
 * The frame that starts there, or undefined where too little of it has come. Only those of a header block are waited
 * for in full, so that data is never copied for this. Throws ConnectionFault.
 */
export function frameAt(data: Buffer, start: number): Frame | undefined {
  const available = data.length - start;
  if (available < PREFIX_BYTES) return undefined;
  const size = PREFIX_BYTES + data.readUIntBE(start, 3);
  const type = data.readUInt8(start + 3);
  const flags = data.readUInt8(start + 4);
  const streamId = data.readUInt32BE(start + 5) & 0x7fffffff;
  if (size > PREFIX_BYTES + MAX_PAYLOAD_BYTES) {
    throw new ConnectionFault('a frame is too large', constants.NGHTTP2_FRAME_SIZE_ERROR);
  }
  const isOfBlock = type === FRAME.headers || type === FRAME.continuation;
  const isPadded = (type === FRAME.data || type === FRAME.headers) && (flags & FLAG.padded) !== 0;
  const hasPriority = type === FRAME.headers && (flags & FLAG.priority) !== 0;
  const contentStart = PREFIX_BYTES + (isPadded ? 1 : 0) + (hasPriority ? PRIORITY_BYTES : 0);
  if (available < (isOfBlock ? size : contentStart)) return undefined;
  const contentEnd = size - (isPadded ? (data[start + PREFIX_BYTES] ?? 0) : 0);
  if (contentStart > contentEnd) throw new ConnectionFault('a frame is too short for its padding');
  const fragment = isOfBlock ? data.subarray(start + contentStart, start + contentEnd) : undefined;
  return { type, flags, streamId, size, contentSize: contentEnd - contentStart, fragment };
}

function makeFrame(type: number, flags: number, streamId: number, payload: Buffer): Buffer {
  const frame = Buffer.allocUnsafe(PREFIX_BYTES + payload.length);
  frame.writeUIntBE(payload.length, 0, 3);
  frame.writeUInt8(type, 3);
  frame.writeUInt8(flags, 4);
  frame.writeUInt32BE(streamId, 5);
  payload.copy(frame, PREFIX_BYTES);
  return frame;
}

function shortString(text: string): string {
  const cut = text.slice(0, MAX_SHORT_STRING);
  return String.fromCharCode(cut.length) + cut;
}

/** A whole header block of a few fields, each cut short. They are literals, and leave the HPACK table alone. */
export function shortHeadersFrame(streamId: number, fields: readonly Header[], endsStream: boolean): Buffer {
  const block = fields.map(([name, value]) => `\0${shortString(name)}${shortString(value)}`).join('');
  const flags = FLAG.endHeaders | (endsStream ? FLAG.endStream : 0);
  return makeFrame(FRAME.headers, flags, streamId, Buffer.from(block, 'latin1'));
}

export function goawayFrame(lastStreamId: number, code: number): Buffer {
  const payload = Buffer.alloc(8);
  payload.writeUInt32BE(lastStreamId);
  payload.writeUInt32BE(code, 4);
  return makeFrame(FRAME.goaway, 0, 0, payload);
}
