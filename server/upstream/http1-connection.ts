import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { HeadMender } from './mend-head.ts';

type Written = (error?: Error | null) => void;
type Piece = { readonly chunk: Buffer | string };

/** Only heads and framing are written as text. */
const ENCODING = 'latin1';

/** Stands between a socket and Node's HTTP client, to mend what browsers forgive and its parser does not. */
export class Http1Connection extends Duplex {
  readonly socket: Socket;
  /** It has carried a request before, so the site may have closed it since. */
  isReused = false;
  /** A login that holds for the connection has been asked for or sent on it. */
  holdsLogin = false;
  /** How long the site said that it keeps an idle connection, in seconds. */
  siteTimeout: number | undefined;
  /** Nothing has come since the last request began. */
  isSilent = false;
  /** A chunked response has begun, and the parser has not seen its end. */
  isInChunks: () => boolean = () => false;
  /** A write failed because the site had hung up. */
  hangUp: Error | undefined;
  /** Called when its request is over: it is back in the pool then, or closed. */
  whenDone: (() => void) | undefined;
  #heads: HeadMender | undefined;
  #lastBytes = '';

  constructor(socket: Socket) {
    super({ allowHalfOpen: false, decodeStrings: false });
    this.socket = socket;
    socket.allowHalfOpen = true;
    socket.on('data', (data: Buffer) => this.#receive(data)).on('end', () => this.#receiveEnd());
    socket.on('close', () => {
      if (!socket.readableEnded) this.destroy(socket.errored ?? undefined);
    });
    // Whoever uses the connection listens for its errors; between users there is nobody to tell.
    this.on('error', () => undefined);
    socket.on('error', (error) => this.destroy(error)).resume();
  }

  expectResponse(): void {
    this.isSilent = true;
    this.#heads = new HeadMender();
  }

  override _read(): void {
    this.socket.resume();
  }

  override _write(chunk: Piece['chunk'], _encoding: BufferEncoding, done: Written): void {
    this.socket.write(chunk, ENCODING, done);
  }

  override _writev(pieces: Piece[], done: Written): void {
    this.socket.cork();
    for (const piece of pieces) this.socket.write(piece.chunk, ENCODING, piece === pieces.at(-1) ? done : undefined);
    this.socket.uncork();
  }

  override _final(done: Written): void {
    this.socket.end(() => {
      done();
      // Until it has switched protocols, nothing that the site may still send is of use.
      if (!this.allowHalfOpen) this.destroy();
    });
  }

  override _destroy(error: Error | null, done: Written): void {
    this.socket.destroy();
    this.whenDone?.();
    done(error);
  }

  #receive(data: Buffer): void {
    this.isSilent = false;
    this.#lastBytes = (this.#lastBytes + data.toString('latin1', Math.max(0, data.length - 3))).slice(-3);
    const readable = this.#heads?.pass(data) ?? data;
    if (this.#heads?.isDone) this.#heads = undefined;
    if (readable.length > 0 && !this.push(readable)) this.socket.pause();
  }

  #receiveEnd(): void {
    if (this.hangUp) {
      // After a reset, an end would make half a body without a length look whole.
      this.destroy(this.hangUp);
      return;
    }
    // The parser takes bare line feeds everywhere but after the last chunk, where it waits for one more line end.
    if (this.#lastBytes === '0\n\n' && this.isInChunks()) this.push(Buffer.from('\r\n'));
    this.push(null);
  }
}
