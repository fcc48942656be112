import type { OnReadOpts, Socket } from 'node:net';

const READ_BUFFER = Buffer.allocUnsafeSlow(256 * 1024);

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
