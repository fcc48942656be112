import type { Socket } from 'node:net';
import { errorCode } from '../base/system-error.ts';

type Written = (error?: Error | null) => void;

const prepared = new WeakSet<Socket>();

/**
 * A site that refuses an upload answers and hangs up, so the next write fails. Node would then close the socket with
 * the answer unread. This puts that error off until all has been read.
 */
export function keepEarlyAnswer(socket: Socket): void {
  if (prepared.has(socket)) return;
  prepared.add(socket);
  let hangUp: Error | undefined;
  const forgiving =
    (done: Written): Written =>
    (error) => {
      if (!error || !['EPIPE', 'ECONNRESET'].includes(errorCode(error) ?? '') || socket.readableEnded)
        return done(error);
      hangUp ??= error;
      done();
    };
  const write = socket._write.bind(socket);
  const writeAll = socket._writev?.bind(socket);
  socket._write = (chunk, encoding, done) => write(chunk, encoding, forgiving(done));
  socket._writev = writeAll && ((chunks, done) => writeAll(chunks, forgiving(done)));
  const push = socket.push.bind(socket);
  socket.push = (data: Buffer | null) => {
    if (data !== null || !hangUp) return push(data);
    // After a reset, an end would make half a body without a length look whole.
    socket.destroy(hangUp);
    return false;
  };
}
