import type { Rule } from '../../../shared/rules/actions-compiler.ts';
import type { Decision } from '../../../shared/rules/decision.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { Target } from '../../../shared/rules/target.ts';
import { ParseError } from '../../../shared/syntax/diagnostics.ts';
import { describeRoute } from '../../../shared/syntax/route.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import type { OwnAddresses } from '../../http/own-addresses.ts';
import { allowsTunnel, explainRefusedPort } from '../effects/limit-connect.ts';
import type { LineFilters } from '../effects/line-filters.ts';
import { type AddressChange, addressChangeFor } from '../effects/lists/list-address.ts';
import { standInOf, withStandIn } from '../effects/lists/list-stand-in.ts';
import { redirectFor } from '../effects/redirect.ts';
import type { Inquiry } from '../exchange/exchange.ts';
import type { TrustKeeper } from '../exchange/trust-keeper.ts';

export interface Prediction {
  readonly verdict: 'blocked' | 'redirected' | 'allowed' | 'failed';
  readonly sentence: string;
  /** The rule that decided. For an allowed request, the exception that lifted a block. */
  readonly rule?: Rule;
  /** In words, for a request that is sent on. */
  readonly route?: string;
  /** What turns the verdict round, where a `block` or `-block` section can. */
  readonly opposite?: 'allow' | 'block';
}

/** What the proxy's own checks ask. */
export interface Judges {
  readonly guard: RegexGuard;
  readonly ownAddresses: OwnAddresses;
  readonly trust: Pick<TrustKeeper, 'judge'>;
  readonly lines: LineFilters;
}

const OWN_PAGE: Prediction = { verdict: 'allowed', sentence: 'Answered by Privet itself: this is an admin page.' };

function findException(decision: Decision): Rule | undefined {
  const wasBlocked = decision.matches.some(({ section }) => section.changes.get('block')?.type === 'set');
  return wasBlocked ? decision.decidingRule('block') : undefined;
}

function predictRoute(snapshot: Snapshot, target: Target, decision: Decision, guard: RegexGuard): Prediction {
  try {
    const route = describeRoute(snapshot.routes.choose(target, decision.actions, guard));
    const sentence = route === 'direct' ? 'Allowed.' : `Allowed, through ${route}.`;
    return { verdict: 'allowed', sentence, rule: findException(decision), route, opposite: 'block' };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return { verdict: 'failed', sentence: `Not sent, because its route cannot be told: ${error.message}.` };
  }
}

function predictBlock(decision: Decision): Prediction {
  const written = decision.actions.value('block');
  const reason = withStandIn(written && bytesToText(written), standInOf(decision));
  const sentence = reason === undefined ? 'Blocked.' : `Blocked: ${reason}`;
  return { verdict: 'blocked', sentence, rule: decision.decidingRule('block'), opposite: 'allow' };
}

/** Says what the lists change about a request that is sent on. Their rules are among the decision's matches. */
function withListChanges(prediction: Prediction, { fromLists }: Decision, address?: AddressChange): Prediction {
  if (!fromLists || prediction.verdict !== 'allowed') return prediction;
  const { policies = [], replacements = [], judgeResponse } = fromLists;
  const headers = [...new Set(policies.map(({ value: [name] }) => name))];
  const sentences = [
    prediction.sentence,
    address && `${address.reason}.`,
    headers.length > 0 && `The lists add ${headers.join(' and ')} to the response.`,
    replacements.length > 0 && 'The lists replace text in the response.',
    judgeResponse && "A list may still block it, by the response's headers or the site's address.",
  ];
  return { ...prediction, sentence: sentences.filter(Boolean).join(' '), rule: prediction.rule ?? address?.rule };
}

/** What the proxy does with a request that got this decision, in the order of its own checks. */
export function predict(inquiry: Inquiry, decision: Decision, { guard, ownAddresses, trust }: Judges): Prediction {
  const { snapshot, kind, request } = inquiry;
  const { target } = request;
  const { actions } = decision;
  const isTunnel = kind === 'tunnel';
  const isOwnPage = !isTunnel && ownAddresses.areAdminPages(target, snapshot.settings.hostname);
  if (isOwnPage && !snapshot.settings.allowCgiRequestCrunching) return OWN_PAGE;
  if (isTunnel && !allowsTunnel(actions, snapshot, target.port)) {
    const sentence = `Blocked: ${explainRefusedPort(target.port)}`;
    return { verdict: 'blocked', sentence, rule: decision.decidingRule('limit-connect') };
  }
  const change = addressChangeFor(inquiry, request.headers, decision);
  if (change?.isRedirect) {
    const sentence = `Redirected to ${change.reason}`;
    return { verdict: 'redirected', sentence, rule: change.rule, opposite: 'allow' };
  }
  if (actions.has('block')) return predictBlock(decision);
  if (!trust.judge(inquiry, request.headers.get('referer'))) {
    return { verdict: 'blocked', sentence: 'Blocked: the trust file does not allow this site.' };
  }
  const redirect = redirectFor(inquiry, request.headers, decision, guard);
  if (redirect) {
    const sentence = `Redirected to ${bytesToText(redirect.location)}`;
    return { verdict: 'redirected', sentence, rule: redirect.rule, opposite: 'block' };
  }
  return isOwnPage ? OWN_PAGE : withListChanges(predictRoute(snapshot, target, decision, guard), decision, change);
}
