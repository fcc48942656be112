// node:http2 silently drops a header whose value has a line break or ends in a space, resets a response for headers
// that browsers ignore, and shows a stream that was cut short as one that ended. No setting changes that. So Privet
// decodes the header blocks itself, and gives node:http2 a stand-in for each: the pseudo-headers and a ticket.
// Streams, flow control and all sending stay with node:http2.

import { constants, type IncomingHttpHeaders } from 'node:http2';
import hpack from 'hpack.js';
import { type Header, MAX_HEAD_BYTES, MAX_HEADERS } from '../http/headers.ts';
import type { Frame } from './http2-frames.ts';
import { ConnectionFault, FLAG, FRAME, shortHeadersFrame } from './http2-frames.ts';

/** A request or response as its frames came. It runs ahead of what node:http2 has handed out. */
export interface InboundMessage {
  readonly streamId: number;
  /** With the pseudo-headers. Undefined where they are over the limits. */
  readonly fields: readonly Header[] | undefined;
  readonly endsWithHead: boolean;
  trailers: readonly Header[] | undefined;
  dataBytes: number;
  isEnded: boolean;
}

interface Block {
  readonly first: Frame;
  readonly fragments: Buffer[];
  bytes: number;
}

const TICKET = 'ticket';
/** The protocol's default, which Privet's settings leave as it is. */
const TABLE_BYTES = 4096;
const MAX_PSEUDO_HEADERS = 8;
/** Up to here a head that is too large fails alone. */
const MAX_BLOCK_BYTES = 2 * MAX_HEAD_BYTES;
/** Heads that node:http2 has turned down are never claimed. */
const MAX_UNCLAIMED_BYTES = 4 * MAX_BLOCK_BYTES;
/** Counted for each frame and head besides its bytes, so that empty ones add up too. */
const OVERHEAD_BYTES = 64;

function isInterim(fields: readonly Header[]): boolean {
  return fields.some(([name, value]) => name === ':status' && value.startsWith('1'));
}

function flood(message: string): ConnectionFault {
  return new ConnectionFault(message, constants.NGHTTP2_ENHANCE_YOUR_CALM);
}

/** Follows the frames that a peer sends. */
export class Inbound {
  /** Grows with each frame that belongs to a message. */
  messageFrames = 0;
  readonly #decoder = hpack.decompressor.create({ table: { maxSize: TABLE_BYTES } });
  #isDecoderBroken = false;
  #block: Block | undefined;
  readonly #unfinished = new Map<number, InboundMessage>();
  readonly #unclaimed = new Map<number, { readonly message: InboundMessage; readonly bytes: number }>();
  #unclaimedBytes = 0;
  #lastTicket = 0;

  constructor() {
    this.#decoder.on('error', () => {
      this.#isDecoderBroken = true;
    });
  }

  /** After the last frame of a header block, it gives the stand-in for the block. Throws ConnectionFault. */
  note(frame: Frame): Buffer | undefined {
    const { type, streamId, fragment } = frame;
    const isInOrder = this.#block
      ? type === FRAME.continuation && streamId === this.#block.first.streamId
      : type !== FRAME.continuation;
    if (!isInOrder) throw new ConnectionFault('a header block is out of order');
    if (type === FRAME.pushPromise) throw new ConnectionFault('a push was not allowed');
    if (type === FRAME.data) this.#countData(frame);
    if (type === FRAME.reset) this.#unfinished.delete(streamId);
    return fragment && this.#collect(frame, fragment);
  }

  /** The message behind a stand-in. Heads must be claimed in their order; those that were skipped are dropped. */
  claim(standIn: IncomingHttpHeaders): InboundMessage {
    const wanted = Number(standIn[TICKET]);
    for (const [ticket, { message, bytes }] of this.#unclaimed) {
      this.#unclaimed.delete(ticket);
      this.#unclaimedBytes -= bytes;
      if (ticket === wanted) return message;
      if (this.#unfinished.get(message.streamId) === message) this.forget(message.streamId);
    }
    throw new Error('node:http2 handed out a head that never came');
  }

  /** For when a stream has closed. */
  forget(streamId: number): void {
    this.#unfinished.delete(streamId);
  }

  #countData(frame: Frame): void {
    this.messageFrames++;
    const message = this.#unfinished.get(frame.streamId);
    if (!message) return;
    message.dataBytes += frame.contentSize;
    if (frame.flags & FLAG.endStream) this.#end(message);
  }

  #end(message: InboundMessage): void {
    message.isEnded = true;
    this.forget(message.streamId);
  }

  #collect(frame: Frame, fragment: Buffer): Buffer | undefined {
    const block = this.#block ?? { first: frame, fragments: [], bytes: 0 };
    block.fragments.push(fragment);
    block.bytes += fragment.length + OVERHEAD_BYTES;
    if (block.bytes > MAX_BLOCK_BYTES) throw flood('a header block is too large');
    this.#block = frame.flags & FLAG.endHeaders ? undefined : block;
    return this.#block ? undefined : this.#standInFor(block);
  }

  #standInFor({ first: { streamId, flags }, fragments, bytes }: Block): Buffer {
    this.messageFrames++;
    const all = this.#decode(Buffer.concat(fragments));
    const size = all.reduce((sum, [name, value]) => sum + name.length + value.length, 0);
    const fields = size > MAX_HEAD_BYTES || all.length > MAX_HEADERS + MAX_PSEUDO_HEADERS ? undefined : all;
    const endsStream = (flags & FLAG.endStream) !== 0;
    const begun = this.#unfinished.get(streamId);
    if (begun) {
      begun.trailers = fields;
      if (endsStream) this.#end(begun);
      return shortHeadersFrame(streamId, [], endsStream);
    }
    const message = { streamId, fields, endsWithHead: endsStream, trailers: [], dataBytes: 0, isEnded: endsStream };
    // Browsers pass over a response's other pseudo-headers.
    const isResponse = all.some(([name]) => name === ':status');
    const isShown = ([name]: Header): boolean => (isResponse ? name === ':status' : name.startsWith(':'));
    const pseudoHeaders = all.filter(isShown).slice(0, MAX_PSEUDO_HEADERS);
    if (!endsStream && !isInterim(pseudoHeaders)) this.#unfinished.set(streamId, message);
    this.#unclaimed.set(++this.#lastTicket, { message, bytes });
    this.#unclaimedBytes += bytes;
    if (this.#unclaimedBytes > MAX_UNCLAIMED_BYTES) throw flood('too many heads were of no use');
    // A request may name its site in this alone.
    const host = all.filter(([name]) => name === 'host').slice(0, 1);
    return shortHeadersFrame(streamId, [...pseudoHeaders, ...host, [TICKET, String(this.#lastTicket)]], endsStream);
  }

  #decode(block: Buffer): Header[] {
    this.#decoder.write(block);
    this.#decoder.execute();
    if (this.#isDecoderBroken) {
      throw new ConnectionFault('a header block cannot be decoded', constants.NGHTTP2_COMPRESSION_ERROR);
    }
    const fields: Header[] = [];
    for (let field = this.#decoder.read(); field; field = this.#decoder.read()) fields.push([field.name, field.value]);
    return fields;
  }
}
