import type { Socket } from 'node:net';

/** Reads so many bytes, and leaves what follows them in the socket. Throws if the connection ends first. */
export function readExactly(socket: Socket, length: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    function check(): void {
      const bytes: Buffer | null = socket.destroyed ? null : socket.read(length);
      if (bytes === null && socket.readable) return;
      socket.off('readable', check).off('end', check).off('close', check);
      if (bytes?.length === length) resolve(bytes);
      else reject(socket.errored ?? new Error('the connection was closed'));
    }
    socket.on('readable', check).on('end', check).on('close', check);
    check();
  });
}
