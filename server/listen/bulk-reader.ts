import type { OnReadOpts, Socket } from 'node:net';

const SMALL_BYTES = 16 * 1024;
const LARGE_BYTES = 512 * 1024;

/**
 * Copies what a socket reads to `destination` through one buffer that is used again and again. Node would allocate
 * 64 KB for each read, and a tunnel would be less than half as fast. Give `options` to the socket when connecting it.
 */
export class BulkReader {
  /** Set once it is connected; it is paused while the buffer is being written. */
  source: Socket | undefined;
  readonly options: OnReadOpts;
  #buffer = Buffer.allocUnsafeSlow(SMALL_BYTES);
  #shortReads = 0;

  constructor(destination: Socket) {
    const resume = (): void => {
      if (destination.writableLength === 0) this.source?.resume();
    };
    const callback = (length: number, buffer: Uint8Array): boolean => {
      destination.write(buffer.subarray(0, length), resume);
      this.#fit(length);
      return destination.writableLength === 0;
    };
    this.options = { buffer: () => this.#buffer, callback };
  }

  /** Large during a download only, since most tunnels are idle most of the time. */
  #fit(length: number): void {
    this.#shortReads = length < SMALL_BYTES ? this.#shortReads + 1 : 0;
    const isLarge = this.#buffer.length === LARGE_BYTES;
    if (!isLarge && length === SMALL_BYTES) this.#buffer = Buffer.allocUnsafeSlow(LARGE_BYTES);
    if (isLarge && this.#shortReads > 2) this.#buffer = Buffer.allocUnsafeSlow(SMALL_BYTES);
  }
}
