import type { Decision } from '../../../shared/rules/decision.ts';
import { findRedirect, type Redirect } from '../../../shared/rules/redirects.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { formatUrl } from '../../../shared/rules/target.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { HeaderList, isValidHeader } from '../../http/headers.ts';
import { isRead } from '../../http/messages.ts';
import { type Reply, redirectReply } from '../../http/reply.ts';
import type { Exchange, Inquiry, ProxyResponse } from '../exchange/exchange.ts';
import { visitKey } from '../exchange/identity.ts';
import { isBrowser, purposeOf } from '../exchange/purpose.ts';
import type { Effect } from './effect.ts';
import { RedirectLoops } from './redirect-loops.ts';

/** For the proxy and the tracer alike. `headers` are those that the client sent. */
export function redirectFor(
  { kind, request: { method, target } }: Inquiry,
  headers: HeaderList,
  decision: Decision,
  guard: RegexGuard,
): Redirect | undefined {
  // A tunnel's address is no URL, so only a fixed redirect can match it; it then keeps the tunnel shut.
  const address = kind === 'tunnel' ? target.authority : formatUrl(target);
  const opensPage = purposeOf(kind, { method, target, headers }) === 'page';
  return findRedirect(address, decision, guard, { opensPage, referrer: headers.get('referer') });
}

export function wouldLoop(exchange: Exchange, location: string, loops: RedirectLoops): boolean {
  const { received, startedAt } = exchange;
  if (loops.hasBounced(visitKey(exchange, location), startedAt)) return true;
  const hasCache = isBrowser(new HeaderList(received.headers));
  return hasCache && loops.keepsComing(visitKey(exchange), startedAt);
}

export function noteBounce(exchange: Exchange, { status, headers }: ProxyResponse, loops: RedirectLoops): void {
  const sendsAway = (status >= 300 && status < 400 && headers.has('location')) || headers.has('refresh');
  if (sendsAway && isRead(exchange.request.method)) loops.noteBounce(visitKey(exchange), Date.now());
}

/** What is left of the client's own URL goes back as it came, with such bytes as "|" and "{" not encoded. */
export function replyFor({ location, onlyStrips }: Pick<Redirect, 'location' | 'onlyStrips'>): Reply {
  const reply = redirectReply(location);
  const header = ['Location', location] as const;
  return onlyStrips && isValidHeader(header) ? { ...reply, headers: [header] } : reply;
}

export function redirect(guard: RegexGuard): Effect {
  const loops = new RedirectLoops();
  return {
    when: ['redirect', 'fast-redirects', 'strip-click-ids'],
    answer(exchange) {
      if (exchange.isForced) return undefined;
      const found = redirectFor(exchange, new HeaderList(exchange.received.headers), exchange.decision, guard);
      // A tag from the response asks again, when the site has seen the identifiers already.
      if (!found || (found.onlyStrips && (exchange.response || wouldLoop(exchange, found.location, loops)))) {
        return undefined;
      }
      exchange.outcome = { verdict: 'redirected', reason: bytesToText(found.location), rule: found.rule };
      return replyFor(found);
    },
    response: (exchange, response) => noteBounce(exchange, response, loops),
  };
}
