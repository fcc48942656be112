import { HeaderList } from '../../../http/headers.ts';
import { type ResourceType, resourceTypeOf } from '../../../lists/match/request-facts.ts';
import { block } from '../block.ts';
import type { Effect } from '../effect.ts';

export const CONTENT_TYPES: Partial<Record<ResourceType, string>> = {
  script: 'text/javascript',
  stylesheet: 'text/css',
  font: 'font/woff2',
  media: 'video/mp4',
  object: 'application/octet-stream',
};

/**
 * Gives the empty document of a list's block the type that was asked for. The list's rule does not set
 * `content-type-overwrite` for this, which would stay on and alter the real response where a tag lifts the block.
 */
export const listBlock: Effect = {
  when: ['handle-as-empty-document'],
  answer(exchange) {
    const { kind, decision, received } = exchange;
    if (kind === 'tunnel' || decision.actions.has('handle-as-image')) return undefined;
    if (!decision.actions.has('block') || decision.decidingRule('block')?.source !== 'list') return undefined;
    const reply = block.answer?.(exchange);
    const headers = new HeaderList(received.headers);
    const otherwise = headers.get('accept')?.startsWith('application/json') ? 'application/json' : 'text/plain';
    return reply && { ...reply, type: CONTENT_TYPES[resourceTypeOf(kind, received.target, headers)] ?? otherwise };
  },
};
