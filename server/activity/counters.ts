import type { Exchange, Verdict } from '../engine/exchange/exchange.ts';

/** The traffic since the start. */
export class Counters {
  readonly byVerdict: Record<Verdict, number> = {
    forwarded: 0,
    tunnelled: 0,
    blocked: 0,
    redirected: 0,
    failed: 0,
    admin: 0,
  };
  bytesSent = 0;
  openConnections = 0;
  refusedConnections = 0;

  /** Proxied requests, without those for the admin pages. */
  get requests(): number {
    return Object.values(this.byVerdict).reduce((sum, count) => sum + count) - this.byVerdict.admin;
  }

  get blocked(): number {
    return this.byVerdict.blocked;
  }

  count({ outcome, bytesSent }: Exchange): void {
    this.byVerdict[outcome.verdict]++;
    this.bytesSent += bytesSent;
  }
}
