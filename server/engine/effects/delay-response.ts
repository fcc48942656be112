import { setTimeout as sleep } from 'node:timers/promises';
import { type Effect, parameterOf } from './effect.ts';

const PIECE_BYTES = 10;
const MAX_DELAY_MILLISECONDS = 2 ** 31 - 1;

export const delayResponse: Effect = {
  when: ['delay-response'],
  stream(exchange) {
    const delay = Math.min(Number.parseInt(parameterOf(exchange, 'delay-response'), 10), MAX_DELAY_MILLISECONDS);
    if (!(delay > 0)) return undefined;
    async function* trickle(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) {
        for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
          await sleep(delay, undefined, { ref: false });
          yield chunk.subarray(at, at + PIECE_BYTES);
        }
      }
    }
    return { transform: trickle, keepsLength: true };
  },
};
