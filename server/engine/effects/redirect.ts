import { findRedirect } from '../../../shared/rules/redirects.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { formatUrl } from '../../../shared/rules/target.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { redirectReply } from '../../http/reply.ts';
import type { Effect } from './effect.ts';

export function redirect(guard: RegexGuard): Effect {
  return {
    when: ['redirect', 'fast-redirects'],
    answer(exchange) {
      const { kind, request, decision } = exchange;
      if (exchange.isForced) return undefined;
      // A tunnel's address is no URL, so only a fixed redirect can match it; it then keeps the tunnel shut.
      const address = kind === 'tunnel' ? request.target.authority : formatUrl(request.target);
      const found = findRedirect(address, decision, guard);
      if (!found) return undefined;
      exchange.outcome = { verdict: 'redirected', reason: bytesToText(found.location), rule: found.rule };
      return redirectReply(found.location);
    },
  };
}
