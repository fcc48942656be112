import type { IncomingMessage } from 'node:http';

/** A body that is too large is put back into the paused message, to be streamed from its start. */
type Unread = 'too large' | 'cut';

function joined(chunks: readonly Buffer[]): Buffer {
  const [first] = chunks;
  return first && chunks.length === 1 ? first : Buffer.concat(chunks);
}

/** Reads a body until it ends or has passed `limit` bytes. */
export function readUpTo(message: IncomingMessage, limit: number): Promise<Buffer | Unread> {
  if (message.destroyed) return Promise.resolve('cut');
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const finish = (ending: 'whole' | Unread): void => {
      message.off('data', onData).off('end', onEnd).off('close', onClose);
      resolve(ending === 'whole' ? joined(chunks) : ending);
    };
    const onData = (chunk: Buffer): void => {
      chunks.push(chunk);
      size += chunk.length;
      if (size <= limit) return;
      // At once, or a message that has all arrived would end first.
      message.pause();
      finish('too large');
      message.unshift(Buffer.concat(chunks, size));
    };
    const onEnd = (): void => finish('whole');
    const onClose = (): void => finish('cut');
    message.on('data', onData).on('end', onEnd).on('close', onClose);
  });
}
