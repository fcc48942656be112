import type { OnReadOpts, Socket } from 'node:net';

/** A client that does not read keeps a few reads waiting in memory, so this is no larger than what Node takes. */
const READ_BUFFER = Buffer.allocUnsafeSlow(64 * 1024);

/**
 * Lets a socket read into one buffer that all share, and pass on a copy. Left to itself Node allocates 64 KB for
 * each read and then shrinks that, however small the answer.
 */
export const SHARED_READING: OnReadOpts = {
  buffer: READ_BUFFER,
  callback(this: Socket, length: number): boolean {
    const data = Buffer.allocUnsafe(length);
    READ_BUFFER.copy(data, 0, 0, length);
    return this.push(data);
  },
};
