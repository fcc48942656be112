import { isIP } from 'node:net';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { Target } from '../../../shared/rules/target.ts';
import { describeRequest, type ListedRequest } from './listed-request.ts';
import type { LoadedRule, ResponseFacts } from './loaded-rule.ts';
import { HIDING, type ListedRule, PAGE_PARTS, TYPE } from './rule.ts';
import { RuleIndex } from './rule-index.ts';
import { blockingRule } from './verdicts.ts';

/** The rules that match a request. */
export interface Findings {
  readonly request: ListedRequest;
  readonly page: Target;
  readonly matches: readonly LoadedRule[];
  /** Those that also ask about the response. */
  readonly pending: readonly LoadedRule[];
}

const NO_HEADERS = new Map<string, string>();
const NO_RULES: readonly LoadedRule[] = [];
/** A page of no site that any rule names. */
const OTHER_SITE: Target = { scheme: 'https', authority: 'a.invalid', host: 'a.invalid', port: 443, path: '/' };
const INLINE_POLICIES = [
  [TYPE.inlineScript, "script-src 'unsafe-eval' * blob: data:"],
  [TYPE.inlineFont, 'font-src *'],
] as const;

/** `@@…$document` lets a page load whatever it likes. */
function exemptsPage({ isException, modifier, types }: LoadedRule): boolean {
  return isException && !modifier && (types & TYPE.main_frame) !== 0 && (types & TYPE.other) === 0;
}

function asksOnlyForUrlAndParty({ types, modifier, stored }: LoadedRule): boolean {
  const { from, methods, isOtherHost } = stored;
  return (types & PAGE_PARTS) === PAGE_PARTS && !modifier && !from && !methods && isOtherHost === undefined;
}

/** The rules that need more than a host name to be matched, and all exceptions. */
export class NetworkRules {
  readonly #index: RuleIndex;

  constructor(stored: Uint8Array, names: readonly string[], guard: RegexGuard) {
    this.#index = new RuleIndex(stored, names, guard);
  }

  find(target: Target, types: number, page: Target = target, method = 'GET'): Findings {
    const request = describeRequest(target, types, page, method);
    const found = this.#index.find(request);
    if (!found.some((rule) => rule.needsResponse)) return { request, page, matches: found, pending: NO_RULES };
    // A URL that holds an address shows it already.
    const known = { headers: NO_HEADERS, address: isIP(target.host) ? target.host : undefined };
    const matches = found.filter((rule) => !rule.needsResponse || rule.matchesResponse(known));
    return { request, page, matches, pending: found.filter((rule) => !matches.includes(rule)) };
  }

  /** The rule that blocks a request. `listed` is one that is already known to match, and that an exception may lift. */
  judge(findings: Findings, listed?: ListedRule): ListedRule | undefined {
    const { request, page, matches } = findings;
    const rule = blockingRule(matches, request, listed);
    if (!rule || request.types & TYPE.main_frame) return rule;
    const exemptions = this.find(page, TYPE.main_frame).matches.filter(exemptsPage);
    return exemptions.length > 0 ? blockingRule([...matches, ...exemptions], request) : rule;
  }

  /** As `judge`, once the response has come. Its headers never block a page. */
  judgeResponse(findings: Findings, response: ResponseFacts): ListedRule | undefined {
    const isPage = (findings.request.types & TYPE.main_frame) !== 0;
    const met = findings.pending.filter((rule) => !(isPage && rule.stored.header) && rule.matchesResponse(response));
    return met.length > 0 ? this.judge({ ...findings, matches: [...findings.matches, ...met] }) : undefined;
  }

  /** As `judge`, but only by rules that hold for every request to the host, from whichever page. */
  judgeHost(target: Target, listed: ListedRule | undefined): ListedRule | undefined {
    const { request, matches } = this.#findForHost(target, target);
    const forAnyParty = matches.filter(({ stored }) => stored.isThirdParty === undefined);
    return blockingRule(forAnyParty, request, listed);
  }

  /** A rule against all that other sites load from the host, whose list lets it stand for the host's tunnels. */
  thirdPartyRuleFor(target: Target): ListedRule | undefined {
    const { request, matches } = this.#findForHost(target, OTHER_SITE);
    const namesHost = (rule: LoadedRule): boolean => rule.stored.pattern.startsWith('||') && rule.endsAtHost(request);
    const rule = matches.find((each) => each.stored.blocksTunnels && !each.isException && namesHost(each));
    return rule && !this.#index.hasExceptionForHost(request) ? rule : undefined;
  }

  /** The policies that `inline-script` and `inline-font` give a document. */
  inlinePoliciesFor(document: Target, method: string): { rule: ListedRule; policy: string }[] {
    const { request, matches } = this.find(document, TYPE.inlineScript | TYPE.inlineFont, document, method);
    return INLINE_POLICIES.flatMap(([types, policy]) => {
      const ofType = matches.filter((each) => each.types & types);
      const rule = blockingRule(ofType, { ...request, types });
      return rule ? [{ rule, policy }] : [];
    });
  }

  /** Undefined where the lists exempt the page from all rules that act in it. */
  hidingFor(page: Target): { isGenericOn: boolean; isSpecificOn: boolean } | undefined {
    const { matches } = this.find(page, TYPE.main_frame | HIDING);
    if (matches.some(exemptsPage)) return undefined;
    const isOn = (type: number): boolean => {
      const rules = matches.filter(({ types }) => types & type);
      return rules.some(({ isImportant }) => isImportant) || !rules.some(({ isException }) => isException);
    };
    return { isGenericOn: isOn(TYPE.genericHide), isSpecificOn: isOn(TYPE.specificHide) };
  }

  /** The rules that match whatever the path and type. */
  #findForHost(target: Target, page: Target): Pick<Findings, 'request' | 'matches'> {
    const { request, matches } = this.find({ ...target, path: '/' }, TYPE.other, page);
    if (matches.length === 0) return { request, matches };
    const elsewhere = describeRequest({ ...target, path: '/any/other?path' }, TYPE.other, page);
    return { request, matches: matches.filter((rule) => asksOnlyForUrlAndParty(rule) && rule.matches(elsewhere)) };
  }
}
