import type { IncomingMessage } from 'node:http';

export interface BodyStart {
  readonly data: Buffer;
  /** `whole`: that was all. `more`: the limit was passed, and the rest waits in the paused message. `cut`: it broke off. */
  readonly ending: 'whole' | 'more' | 'cut';
}

/** Reads a body until it ends or has passed `limit` bytes. */
export function readUpTo(message: IncomingMessage, limit: number): Promise<BodyStart> {
  if (message.destroyed) return Promise.resolve({ data: Buffer.alloc(0), ending: 'cut' });
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const finish = (ending: BodyStart['ending']): void => {
      message.off('data', onData).off('end', onEnd).off('close', onClose);
      resolve({ data: Buffer.concat(chunks, size), ending });
    };
    const onData = (chunk: Buffer): void => {
      chunks.push(chunk);
      size += chunk.length;
      if (size <= limit) return;
      message.pause();
      finish('more');
    };
    const onEnd = (): void => finish('whole');
    const onClose = (): void => finish('cut');
    message.on('data', onData).on('end', onEnd).on('close', onClose);
  });
}
