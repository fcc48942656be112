import type { ActionSet } from '../../../shared/actions/action-set.ts';
import type { Decision } from '../../../shared/rules/decision.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { isValidHeader } from '../../http/headers.ts';
import { type Reply, redirectReply } from '../../http/reply.ts';
import { blockPage } from '../../pages/block-page.ts';
import { BLANK_IMAGE, PATTERN_IMAGE } from '../../pages/images.ts';
import type { Exchange, Outcome } from '../exchange/exchange.ts';
import type { Effect } from './effect.ts';

/** What `set-image-blocker` puts in place of an image. */
export function replacementImage(actions: ActionSet, status: number): Reply {
  const choice = actions.value('set-image-blocker') ?? 'pattern';
  const keyword = choice.toLowerCase();
  if (keyword !== 'pattern' && keyword !== 'blank') return redirectReply(choice);
  const { type, data } = keyword === 'blank' ? BLANK_IMAGE : PATTERN_IMAGE;
  return { status, type, body: data };
}

function emptyDocument({ decision, snapshot }: Exchange): Reply {
  const chosen = decision.actions.value('content-type-overwrite');
  const type = chosen !== undefined && isValidHeader(['Content-Type', chosen]) ? chosen : 'text/html';
  // One space: some browsers take a document of no bytes for an error.
  return { status: snapshot.settings.emptyDocumentReturnsOk ? 200 : 403, type, body: Buffer.from(' ') };
}

function standIn(exchange: Exchange): Reply {
  const { actions } = exchange.decision;
  // Any 2xx would tell the client that its tunnel is open.
  if (exchange.kind === 'tunnel') return blockPage(exchange);
  const wantsEmpty = actions.has('handle-as-empty-document');
  const wantsImage = actions.has('handle-as-image') && (actions.has('set-image-blocker') || !wantsEmpty);
  if (wantsImage) return replacementImage(actions, 403);
  return wantsEmpty ? emptyDocument(exchange) : blockPage(exchange);
}

export function blockedOutcome(decision: Decision): Outcome {
  const reason = decision.actions.value('block');
  return { verdict: 'blocked', reason: reason && bytesToText(reason), rule: decision.decidingRule('block') };
}

export const block: Effect = {
  when: ['block'],
  answer(exchange) {
    if (exchange.isForced) return undefined;
    exchange.outcome = blockedOutcome(exchange.decision);
    return standIn(exchange);
  },
};
