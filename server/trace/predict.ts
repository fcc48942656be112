import type { Decision } from '../../shared/rules/decision.ts';
import { findRedirect } from '../../shared/rules/redirects.ts';
import type { RegexGuard } from '../../shared/rules/regex-guard.ts';
import { formatUrl, type Target } from '../../shared/rules/target.ts';
import { ParseError } from '../../shared/syntax/diagnostics.ts';
import { describeRoute } from '../../shared/syntax/route.ts';
import { bytesToText } from '../../shared/text/bytes.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { allowsTunnel } from '../effects/limit-connect.ts';
import type { Inquiry } from '../proxy/exchange.ts';

export interface Prediction {
  readonly verdict: 'blocked' | 'redirected' | 'allowed' | 'failed';
  readonly sentence: string;
}

function predictRoute(snapshot: Snapshot, target: Target, { actions }: Decision, guard: RegexGuard): Prediction {
  try {
    const route = describeRoute(snapshot.routes.choose(target, actions, guard));
    return { verdict: 'allowed', sentence: route === 'direct' ? 'Allowed.' : `Allowed, through ${route}.` };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return { verdict: 'failed', sentence: `Not sent, because its route cannot be told: ${error.message}.` };
  }
}

/** What the proxy does with a request that got this decision, in the order of its own checks. */
export function predict({ snapshot, services, kind, request }: Inquiry, decision: Decision): Prediction {
  const { guard } = services;
  const { target } = request;
  const { actions } = decision;
  const isTunnel = kind === 'tunnel';
  if (isTunnel && !allowsTunnel(actions, snapshot, target.port)) {
    return { verdict: 'blocked', sentence: `Blocked: tunnels to port ${target.port} are not allowed (limit-connect).` };
  }
  if (actions.has('block')) {
    const reason = actions.value('block');
    return { verdict: 'blocked', sentence: reason === undefined ? 'Blocked.' : `Blocked: ${bytesToText(reason)}` };
  }
  if (snapshot.trust && !snapshot.trust.trusts(target, guard)) {
    return { verdict: 'blocked', sentence: 'Blocked: the trust file does not allow this site.' };
  }
  const redirect = findRedirect(isTunnel ? target.authority : formatUrl(target), decision, guard);
  if (redirect) return { verdict: 'redirected', sentence: `Redirected to ${bytesToText(redirect.location)}` };
  return predictRoute(snapshot, target, decision, guard);
}
