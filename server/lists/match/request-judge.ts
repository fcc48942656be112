import type { Decision } from '../../../shared/rules/decision.ts';
import { isInDefaultFile } from '../../../shared/rules/shipped-exceptions.ts';
import type { Target } from '../../../shared/rules/target.ts';
import type { HeaderList } from '../../http/headers.ts';
import type { RequestKind } from '../../http/messages.ts';
import type { Findings, NetworkRules } from '../network/network-rules.ts';
import { DOCUMENTS, type ListedRule, TYPE } from '../network/rule.ts';
import { BlockRules, isSwitchedOff } from './block-rules.ts';
import { looksLikePopup, pageOf, possibleTypes, type ResourceType, resourceTypeOf } from './request-facts.ts';
import { Treatments } from './treatment.ts';

/** What the lists ask about a request. */
export interface ListInquiry {
  readonly kind: RequestKind;
  readonly request: { readonly method: string; readonly target: Target; readonly headers: HeaderList };
}

const WHOLE_TUNNEL = ' (blocks the whole host, because HTTPS that is not inspected does not show which site asks)';

/** Puts the lists' verdict on a request into its decision. */
export class RequestJudge {
  readonly #network: NetworkRules;
  readonly #rules: BlockRules;
  readonly #treatments: Treatments;

  constructor(network: NetworkRules, names: readonly string[]) {
    this.#network = network;
    this.#rules = new BlockRules(names);
    this.#treatments = new Treatments(network, this.#rules);
  }

  /** `listed` is the rule that names the request's whole host, if one does. */
  applyTo(decision: Decision, inquiry: ListInquiry, listed: ListedRule | undefined): void {
    if (decision.actions.has('block')) this.#softenBlock(decision, inquiry);
    else if (isSwitchedOff(decision, 'block')) return;
    else if (inquiry.kind === 'tunnel') this.#judgeTunnel(decision, inquiry.request.target, listed);
    else this.#judgeRequest(decision, inquiry, listed);
  }

  /** What a shipped pattern blocks gets the lists' stand-in. The user's own blocks are answered as they say. */
  #softenBlock(decision: Decision, inquiry: ListInquiry): void {
    const rule = decision.decidingRule('block');
    if (inquiry.kind === 'tunnel' || !rule || !isInDefaultFile(rule)) return;
    const { kind, request } = inquiry;
    const findings = this.#find(inquiry, resourceTypeOf(kind, request.target, request.headers));
    decision.fromLists = this.#treatments.forBlocked(decision, request.target, findings);
  }

  #judgeTunnel(decision: Decision, target: Target, listed: ListedRule | undefined): void {
    const rule = this.#network.judgeHost(target, listed);
    const guess =
      rule || decision.actions.has('https-inspection') ? undefined : this.#network.thirdPartyRuleFor(target);
    if (rule) this.#rules.apply(decision, rule, 'other');
    if (guess) this.#rules.apply(decision, guess, 'other', WHOLE_TUNNEL);
  }

  #judgeRequest(decision: Decision, inquiry: ListInquiry, listed: ListedRule | undefined): void {
    const { target, headers } = inquiry.request;
    const type = resourceTypeOf(inquiry.kind, target, headers);
    const findings = this.#find(inquiry, type);
    const rule =
      this.#network.judge(findings, listed) ?? (type === 'main_frame' ? this.#popupRule(inquiry) : undefined);
    if (rule) this.#rules.apply(decision, rule, type);
    const { matches, pending, request } = findings;
    if (matches.length + pending.length === 0 && !(request.types & DOCUMENTS)) return;
    if (rule) {
      decision.fromLists = this.#treatments.forBlocked(decision, target, findings);
      return;
    }
    decision.fromLists = this.#treatments.forAllowed(decision, target, findings);
    if (!pending.some(({ isException }) => !isException)) return;
    decision.fromLists.judgeResponse = (received, address) => {
      const late = this.#network.judgeResponse(findings, { headers: received, address });
      // A tag may have lifted blocks meanwhile.
      if (!late || isSwitchedOff(decision, 'block')) return;
      this.#rules.apply(decision, late, type);
      decision.fromLists = { standIn: this.#treatments.forBlocked(decision, target, findings).standIn };
    };
  }

  #popupRule({ request: { method, target, headers } }: ListInquiry): ListedRule | undefined {
    if (!looksLikePopup(method, headers)) return undefined;
    const findings = this.#network.find(target, TYPE.popup | TYPE.main_frame, pageOf(target, headers));
    // It may be no pop-up after all, so an exception for the page lifts the rule too.
    const matches = findings.matches.filter(({ types, isException }) => isException || types & TYPE.popup);
    return this.#network.judge({ ...findings, matches, request: { ...findings.request, types: TYPE.popup } });
  }

  #find({ request: { method, target, headers } }: ListInquiry, type: ResourceType): Findings {
    // A preflight fares as the request that it asks for.
    const meant = (method === 'OPTIONS' && headers.get('access-control-request-method')) || method;
    const page = type === 'main_frame' ? target : pageOf(target, headers);
    return this.#network.find(target, possibleTypes(type, meant, headers), page, meant);
  }
}
