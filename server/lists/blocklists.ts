import type { Decision } from '../../shared/rules/decision.ts';
import type { Inquiry } from '../proxy/exchange.ts';
import type { Foundation } from '../services.ts';

export class Blocklists {
  static async start(_foundation: Foundation): Promise<Blocklists> {
    return new Blocklists();
  }

  applyTo(_decision: Decision, _inquiry: Inquiry): void {}

  async close(): Promise<void> {}
}
