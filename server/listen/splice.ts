import type { Socket } from 'node:net';
import type { Exchange } from '../engine/exchange/exchange.ts';

const spliced = new WeakSet<Socket>();

export function isSpliced(socket: Socket): boolean {
  return spliced.has(socket);
}

/** Lets `other` send what it still holds once `socket` is gone, unless that ended in an error. */
function closeWith(socket: Socket, other: Socket): void {
  const close = (): void => {
    if (socket.errored) other.destroy();
    else other.destroySoon();
  };
  if (socket.destroyed) close();
  else socket.on('close', close);
}

/** Sends the client `head`, then copies bytes both ways until both sides are done. */
export function spliceClient(exchange: Exchange, upstream: Socket, head: string): void {
  const { outgoing, client, snapshot } = exchange;
  const { socket } = client;
  if (head !== '') socket.write(head, 'latin1');
  exchange.outcome = { verdict: 'tunnelled' };
  // A tunnel can stay open for hours, so the live log hears of it now.
  exchange.services.activity.recordOpening(exchange);
  const headSize = socket.bytesWritten;
  outgoing.prependListener('close', () => {
    exchange.bytesSent = socket.bytesWritten - headSize;
  });
  spliced.add(socket);
  upstream.allowHalfOpen = true;
  socket.setTimeout(snapshot.settings.socketTimeout * 1000, () => socket.destroy());
  closeWith(socket, upstream);
  closeWith(upstream, socket);
  socket.pipe(upstream).pipe(socket);
}
