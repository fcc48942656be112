import type { Exchange } from './exchange.ts';

/** Proxied requests since the start. */
export class Counters {
  requests = 0;
  blocked = 0;

  count({ outcome }: Exchange): void {
    if (outcome.verdict !== 'admin') this.requests++;
    if (outcome.verdict === 'blocked') this.blocked++;
  }
}
