import type { Decision } from '../../shared/rules/decision.ts';
import type { Inquiry } from '../proxy/exchange.ts';

export class TemporaryRules {
  applyTo(_decision: Decision, _inquiry: Inquiry): void {}
}
