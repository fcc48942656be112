import { hostOf } from '../../../shared/rules/target.ts';
import { isWithinDomain } from '../../../shared/text/host-name.ts';
import type { Blocklists } from '../../lists/blocklists.ts';
import { isSwitchedOff } from '../../lists/match/block-rules.ts';
import type { RulesForPage } from '../../lists/page/page-rules.ts';
import type { Exchange } from '../exchange/exchange.ts';

type Lists = Pick<Blocklists, 'matcher'>;

/** The lists have rules that act in pages, and the user has not exempted this one. */
export function hasPageRules({ isEnabled, decision, snapshot, received }: Exchange, { matcher }: Lists): boolean {
  if (!matcher?.pages || !isEnabled || isSwitchedOff(decision, 'block') || isSwitchedOff(decision, 'filter'))
    return false;
  const host = hostOf(received.target);
  return !snapshot.settings.hidingExceptions.some(({ value }) => isWithinDomain(host, value));
}

export function pageRulesFor(exchange: Exchange, lists: Lists): RulesForPage | undefined {
  return hasPageRules(exchange, lists) ? lists.matcher?.rulesFor(exchange.received.target) : undefined;
}
