// removeparam, uritransform and urlskip.

import type { Rule } from '../../../../shared/rules/actions-compiler.ts';
import type { Decision } from '../../../../shared/rules/decision.ts';
import { parseUrl } from '../../../../shared/rules/target.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import { capitalised } from '../../../../shared/text/words.ts';
import { HeaderList } from '../../../http/headers.ts';
import { isRead } from '../../../http/messages.ts';
import { isSwitchedOff } from '../../../lists/match/block-rules.ts';
import { resourceTypeOf } from '../../../lists/match/request-facts.ts';
import type { Exchange, Inquiry } from '../../exchange/exchange.ts';
import type { Effect } from '../effect.ts';
import { noteBounce, replyFor, wouldLoop } from '../redirect.ts';
import { RedirectLoops } from '../redirect-loops.ts';
import { readableByPage } from './cross-origin.ts';

export interface AddressChange {
  readonly location: string;
  /** The client is sent there. Otherwise Privet asks for it in the client's place, which no page can notice. */
  readonly isRedirect: boolean;
  /** As text. */
  readonly reason: string;
  readonly rule: Rule;
}

/** For the proxy and the tracer alike. `headers` are those that the client sent. */
export function addressChangeFor(
  { kind, request: { method, target } }: Inquiry,
  headers: HeaderList,
  decision: Decision,
): AddressChange | undefined {
  const { address } = decision.fromLists ?? {};
  if (!address || (decision.actions.has('block') && !address.isSkip)) return undefined;
  const { value: location, note, rule, isSkip } = address;
  const destination = parseUrl(location);
  const staysOnSite =
    destination?.scheme === target.scheme && destination.host === target.host && destination.port === target.port;
  // A document must know its own address, for the address bar and for its scripts.
  const isDocument = /_frame$/.test(resourceTypeOf(kind, target, headers)) && isRead(method);
  const isRedirect = isSkip || isDocument || !staysOnSite;
  const reason = isRedirect ? `${bytesToText(location)} (${note})` : capitalised(note);
  return { location, isRedirect, rule, reason };
}

function changeOf(exchange: Exchange): AddressChange | undefined {
  const { decision, received, isForced } = exchange;
  if (!decision.fromLists?.address || isForced || isSwitchedOff(decision, 'block')) return undefined;
  const asked = { ...exchange, request: { ...exchange.request, target: received.target } };
  return addressChangeFor(asked, new HeaderList(received.headers), decision);
}

export function listAddress(): Effect {
  const loops = new RedirectLoops();
  return {
    when: 'always',
    request(exchange) {
      const change = changeOf(exchange);
      const path = change?.isRedirect === false ? parseUrl(change.location.replace(/#.*/s, ''))?.path : undefined;
      if (!change || path === undefined) return;
      exchange.request.target = { ...exchange.request.target, path };
      exchange.outcome = { verdict: 'forwarded', reason: change.reason, rule: change.rule };
    },
    answer(exchange) {
      const change = exchange.response ? undefined : changeOf(exchange);
      if (!change?.isRedirect) return undefined;
      const { location, reason, rule } = change;
      const onlyStrips = !exchange.decision.fromLists?.address?.isSkip;
      if (onlyStrips && wouldLoop(exchange, location, loops)) return undefined;
      exchange.outcome = { verdict: 'redirected', reason, rule };
      const status = isRead(exchange.request.method) ? 302 : 307;
      return readableByPage(exchange, { ...replyFor({ location, onlyStrips }), status });
    },
    response(exchange, response) {
      // Every document has a treatment, and only documents are sent back to their own site.
      if (exchange.decision.fromLists) noteBounce(exchange, response, loops);
    },
  };
}
