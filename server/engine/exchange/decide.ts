import type { Decision } from '../../../shared/rules/decision.ts';
import { RuleSet } from '../../../shared/rules/rule-set.ts';
import { clientIdentity } from './client-tags.ts';
import type { Inquiry } from './exchange.ts';

/**
 * The actions for a request, before any tagger has run: the files, then rules that hold for a while, then the
 * blocklists. The proxy and the tracer both come through here.
 */
export function decide(inquiry: Inquiry): Decision {
  const { services, snapshot, request, client } = inquiry;
  const { settings, rules } = snapshot;
  if (!inquiry.isEnabled) return RuleSet.none.resolve(request.target);
  const clientTags = services.clientTags.activeFor(clientIdentity(client, request.headers, settings), settings);
  const decision = rules.resolve(request.target, { clientTags, guard: services.guard });
  services.temporaryRules.applyTo(decision, inquiry);
  services.lists.applyTo(decision, inquiry);
  return decision;
}
