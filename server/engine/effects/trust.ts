import { HeaderList } from '../../http/headers.ts';
import { untrustedPage } from '../../pages/block-page.ts';
import type { TrustKeeper } from '../exchange/trust-keeper.ts';
import type { Effect } from './effect.ts';

export function trustFile(trust: Pick<TrustKeeper, 'judge' | 'add'>): Effect {
  return {
    when: 'always',
    answer(exchange) {
      const { snapshot, request, received } = exchange;
      if (!snapshot.trust || !exchange.isEnabled || exchange.isForced) return undefined;
      const verdict = trust.judge(exchange, new HeaderList(received.headers).get('referer'));
      if (typeof verdict === 'object') trust.add(request.target, verdict);
      if (verdict) return undefined;
      exchange.outcome = { verdict: 'blocked', reason: 'The site is not in the trust file.' };
      return untrustedPage(exchange);
    },
  };
}
