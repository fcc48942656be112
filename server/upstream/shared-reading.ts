import type { OnReadOpts, Socket } from 'node:net';

/** No larger, since a few reads wait in memory for each client that is slow to take them. */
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
    // Through the socket's own method, which `beLenient` wraps.
    return this.push(data);
  },
};
