import type { Decision } from '../../../../shared/rules/decision.ts';
import type { ListTreatment } from '../../../../shared/rules/list-treatment.ts';
import { isInDefaultFile } from '../../../../shared/rules/shipped-exceptions.ts';
import { HeaderList } from '../../../http/headers.ts';
import { resourceTypeOf } from '../../../lists/match/request-facts.ts';
import { standInNamed } from '../../../lists/network/stand-in-names.ts';
import type { Exchange } from '../../exchange/exchange.ts';
import { blockedOutcome } from '../block.ts';
import type { Effect } from '../effect.ts';
import { readableByPage } from './cross-origin.ts';
import { CONTENT_TYPES } from './list-block.ts';
import { standInFile } from './stand-in-files.ts';

/** For a blocked request. None where a tag has since made the block the user's own. */
export function standInOf(decision: Decision): ListTreatment['standIn'] {
  const standIn = decision.fromLists?.standIn;
  const rule = standIn && decision.decidingRule('block');
  return rule && (rule.source === 'list' || isInDefaultFile(rule)) ? standIn : undefined;
}

export function withStandIn(reason: string | undefined, standIn: ListTreatment['standIn']): string | undefined {
  if (!standIn) return reason;
  const { value, rule } = standIn;
  return `${reason ?? ''} (answered with the stand-in ${value}, by ${rule.file}:${rule.line})`.trimStart();
}

function typeAskedFor({ kind, received }: Exchange): string | undefined {
  return CONTENT_TYPES[resourceTypeOf(kind, received.target, new HeaderList(received.headers))];
}

/** Answers a blocked request as if it had succeeded, so that the page goes on. */
export const listStandIn: Effect = {
  when: ['block'],
  answer(exchange) {
    const standIn = exchange.kind === 'plain' && !exchange.isForced ? standInOf(exchange.decision) : undefined;
    const name = standIn && standInNamed(standIn.value);
    const file = name && standInFile(name);
    if (!file) return undefined;
    const outcome = blockedOutcome(exchange.decision);
    exchange.outcome = { ...outcome, reason: withStandIn(outcome.reason, standIn) };
    const type = (name === 'empty' && typeAskedFor(exchange)) || file.type;
    return readableByPage(exchange, { status: 200, type, body: file.body });
  },
};
