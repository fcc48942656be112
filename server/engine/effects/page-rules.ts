import type { PageRulesReport } from '../../../shared/api/page-rules.ts';
import type { Decision } from '../../../shared/rules/decision.ts';
import { hostOf, parseUrl } from '../../../shared/rules/target.ts';
import { isWithinDomain } from '../../../shared/text/host-name.ts';
import { HeaderList } from '../../http/headers.ts';
import { isSwitchedOff } from '../../lists/match/block-rules.ts';
import type { ListMatcher } from '../../lists/match/list-matcher.ts';
import type { RulesForPage, Selection } from '../../lists/page/page-rules.ts';
import { reportOff, reportOn } from '../../lists/page/report.ts';
import type { Exchange } from '../exchange/exchange.ts';

export interface Lists {
  /** Those of the client that the decision is for; undefined where none is in force. */
  matcherFor(decision: Decision): ListMatcher | undefined;
}

/** What decides a page's rules. The tracer makes these up. */
export type PageRequest = Pick<Exchange, 'isEnabled' | 'decision' | 'snapshot' | 'received' | 'trial'>;

/** Where the user has exempted the page. */
function whyOff({ isEnabled, decision, snapshot, received }: PageRequest): string | undefined {
  if (!isEnabled) return 'Page rules are off while filtering is paused.';
  if (isSwitchedOff(decision, 'block')) return 'Page rules are off: -block, or fragile, is set for this page.';
  if (isSwitchedOff(decision, 'filter')) return 'Page rules are off: -filter, or fragile, is set for this page.';
  const host = hostOf(received.target);
  const isExempt = snapshot.settings.hidingExceptions.some(({ value }) => isWithinDomain(host, value));
  return isExempt ? 'Page rules are off: no-element-hiding names this site.' : undefined;
}

/** A frame's referrer is the page around it. */
function embedderOf({ received }: PageRequest): string | undefined {
  const headers = new HeaderList(received.headers);
  const isFrame = /^i?frame$/.test(headers.get('sec-fetch-dest') ?? '');
  const referrer = isFrame ? parseUrl(headers.get('referer') ?? '') : undefined;
  return referrer && hostOf(referrer);
}

/** The lists have rules that act in pages, and the user has not exempted this one. */
export function hasPageRules(request: PageRequest, lists: Lists): boolean {
  return lists.matcherFor(request.decision)?.pages !== undefined && whyOff(request) === undefined;
}

export function selectPageRules(request: PageRequest, lists: Lists): Selection | undefined {
  const { target } = request.received;
  const matcher = lists.matcherFor(request.decision);
  const hiding = hasPageRules(request, lists) ? matcher?.hidingFor(target) : undefined;
  const pages = matcher?.pages;
  if (!hiding || !pages) return undefined;
  const selection = pages.select(target, hiding, embedderOf(request));
  return request.trial?.amendPageRules(selection, pages) ?? selection;
}

/** Undefined where no list has a rule that acts in pages. */
export function reportPageRules(request: PageRequest, lists: Lists): PageRulesReport | undefined {
  const pages = lists.matcherFor(request.decision)?.pages;
  if (!pages) return undefined;
  const selection = selectPageRules(request, lists);
  if (selection) return reportOn(selection, pages);
  return reportOff(whyOff(request) ?? "Page rules are off: a list's $document exception exempts this page.");
}

/** For a response that is known to be a page. The log is told of them too. */
export function pageRulesFor(exchange: Exchange, lists: Lists): RulesForPage | undefined {
  const pages = lists.matcherFor(exchange.decision)?.pages;
  const selection = selectPageRules(exchange, lists);
  exchange.pageRules = pages && selection ? reportOn(selection, pages) : reportPageRules(exchange, lists);
  return selection && pages?.additionsFor(selection);
}
