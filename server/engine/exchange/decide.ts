import type { Decision } from '../../../shared/rules/decision.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { RuleSet } from '../../../shared/rules/rule-set.ts';
import type { OwnAddresses } from '../../http/own-addresses.ts';
import type { ClientTags } from './client-tags.ts';
import type { Inquiry } from './exchange.ts';
import { clientIdentity } from './identity.ts';

/** Rules that stand in no actions file, and come after those that do. */
export interface FurtherRules {
  applyTo(decision: Decision, inquiry: Inquiry): void;
}

/** Gives the actions for a request, before any tagger has run. The proxy and the tracer both come through here. */
export type Decide = (inquiry: Inquiry) => Decision;

interface DecideParts {
  readonly guard: RegexGuard;
  readonly ownAddresses: OwnAddresses;
  readonly clientTags: ClientTags;
  readonly temporaryRules: FurtherRules;
  readonly lists: FurtherRules;
}

export function createDecide({ guard, ownAddresses, clientTags: tags, temporaryRules, lists }: DecideParts): Decide {
  return (inquiry) => {
    const { snapshot, request, client } = inquiry;
    const { settings, rules, devices } = snapshot;
    if (!inquiry.isEnabled) return RuleSet.none.resolve(request.target);
    const identity = clientIdentity(client, request.headers, settings);
    const clientTags = tags.activeFor(identity, settings);
    const decision = rules.resolve(request.target, { clientTags, guard, device: devices.find(identity) });
    temporaryRules.applyTo(decision, inquiry);
    if (!ownAddresses.areAdminPages(request.target, settings.hostname)) lists.applyTo(decision, inquiry);
    return decision;
  };
}
