import { parseUrl } from '../../shared/rules/target.ts';
import type { TrustList } from '../../shared/rules/trust-list.ts';
import { HeaderList } from '../http/headers.ts';
import { untrustedPage } from '../pages/block-page.ts';
import type { Exchange } from '../proxy/exchange.ts';
import type { Effect } from './effect.ts';

function isTrusted({ request, received, services }: Exchange, list: TrustList): boolean {
  const { target } = request;
  const listed = list.trusts(target, services.guard);
  if (listed !== undefined) return listed;
  if (services.trust.isPending(target)) return true;
  const referrer = parseUrl(new HeaderList(received.headers).get('referer') ?? '');
  if (!referrer || !list.vouchesForLinks(referrer, services.guard)) return false;
  services.trust.add(target, referrer);
  return true;
}

export const trustFile: Effect = {
  when: 'always',
  answer(exchange) {
    const { trust } = exchange.snapshot;
    if (!trust || !exchange.isEnabled || exchange.isForced || isTrusted(exchange, trust)) return undefined;
    exchange.outcome = { verdict: 'blocked', reason: 'The site is not in the trust file.' };
    return untrustedPage(exchange);
  },
};
