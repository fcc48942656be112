import { HeaderList } from '../../http/headers.ts';
import { untrustedPage } from '../../pages/block-page.ts';
import type { Effect } from './effect.ts';

export const trustFile: Effect = {
  when: 'always',
  answer(exchange) {
    const { snapshot, services, request, received } = exchange;
    if (!snapshot.trust || !exchange.isEnabled || exchange.isForced) return undefined;
    const verdict = services.trust.judge(exchange, new HeaderList(received.headers).get('referer'));
    if (typeof verdict === 'object') services.trust.add(request.target, verdict);
    if (verdict) return undefined;
    exchange.outcome = { verdict: 'blocked', reason: 'The site is not in the trust file.' };
    return untrustedPage(exchange);
  },
};
