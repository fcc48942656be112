import type { Exchange } from '../proxy/exchange.ts';
import type { Foundation } from '../services.ts';

export class Activity {
  static async start(_foundation: Foundation): Promise<Activity> {
    return new Activity();
  }

  record(_exchange: Exchange): void {}

  async close(): Promise<void> {}
}
