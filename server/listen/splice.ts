import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Exchange } from '../engine/exchange/exchange.ts';

const spliced = new WeakSet<Socket>();

export function isSpliced(socket: Socket): boolean {
  return spliced.has(socket);
}

/** Lets `other` send what it still holds once `side` is gone, unless that ended in an error. */
function closeWith(side: Duplex, other: Duplex): void {
  const close = (): void => {
    if (side.errored) other.destroy();
    else other.end(() => other.destroy());
  };
  if (side.destroyed) close();
  else side.on('close', close);
}

/** Copies bytes both ways until both sides are done. */
export function splice(exchange: Exchange, socket: Socket, upstream: Duplex): void {
  exchange.outcome = { verdict: 'tunnelled' };
  const headSize = socket.bytesWritten;
  socket.prependListener('close', () => {
    exchange.bytesSent = socket.bytesWritten - headSize;
  });
  spliced.add(socket);
  upstream.allowHalfOpen = true;
  socket.setTimeout(exchange.snapshot.settings.socketTimeout * 1000, () => socket.destroy());
  closeWith(socket, upstream);
  closeWith(upstream, socket);
  socket.pipe(upstream).pipe(socket);
}
