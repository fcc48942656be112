import type { Exchange } from '../proxy/exchange.ts';
import type { Foundation } from '../services.ts';
import { LiveLog } from './live-log.ts';
import { type LoggedRequest, toLoggedRequest } from './logged-request.ts';

export class Activity {
  readonly #live = new LiveLog();
  #lastId = 0;

  static async start(_foundation: Foundation): Promise<Activity> {
    return new Activity();
  }

  record(exchange: Exchange): void {
    const { verdict } = exchange.outcome;
    if (verdict === 'admin') return;
    const now = Date.now();
    this.#lastId = Math.max(this.#lastId + 1, now * 1000);
    this.#live.add(toLoggedRequest(exchange, verdict, this.#lastId, now));
  }

  /** The live log, oldest first. Each entry is a question for `traceRequest`. */
  recentRequests(): LoggedRequest[] {
    return this.#live.list();
  }

  async close(): Promise<void> {}
}
