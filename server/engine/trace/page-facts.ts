// What the tracer tells of a URL in case it is a page.
import type { Explanation, WaitingFilter } from '../../../shared/api/trace.ts';
import type { Decision } from '../../../shared/rules/decision.ts';
import { whyFilterWaits } from '../../../shared/rules/filter-set.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import { holdsWholePage } from '../../filtering/html/html-rule.ts';
import { reportOff } from '../../lists/page/report.ts';
import { type Lists, type PageRequest, reportPageRules, selectPageRules } from '../effects/page-rules.ts';
import type { Question, Trace } from './trace-request.ts';

const EXTERNAL_REASON = 'its program is given the whole body';
const HTML_REASON = 'this HTML filter looks at the whole page';
const NOT_INSPECTED = 'Page rules are off: this host is not inspected.';

/** The enabled filters that keep a page from streaming. */
function findWaitingFilters({ filters, settings }: Snapshot, { actions }: Decision): WaitingFilter[] {
  const content = filters.select('filter', actions.values('filter')).flatMap((filter) => {
    const why = whyFilterWaits(filter);
    return why ? { name: filter.name, ...why } : [];
  });
  const programs = settings.enableExternalFilters ? actions.values('external-filter') : [];
  const external = filters
    .select('external-filter', programs)
    .map(({ name, file, line }) => ({ name, file, line, reason: EXTERNAL_REASON }));
  return [...content, ...external].map((filter) => ({ ...filter, name: bytesToText(filter.name) }));
}

function findWaitingRules(request: PageRequest, lists: Lists): WaitingFilter[] {
  const pages = lists.matcherFor(request.decision)?.pages;
  const selection = selectPageRules(request, lists);
  if (!pages || !selection) return [];
  const waiting = selection.rules.filter(({ deed }) => deed.kind === 'html' && holdsWholePage(deed.chain));
  return waiting.map((rule) => ({ name: rule.text, ...pages.originOf(rule), reason: HTML_REASON }));
}

export function findPageFacts(
  lists: Lists,
  snapshot: Snapshot,
  { target, headers = [] }: Question,
  { decision, prediction, isPathHidden }: Trace,
  isEnabled: boolean,
): Pick<Explanation, 'waitingFilters' | 'pageRules'> {
  const isSentOn = prediction.route !== undefined;
  if (!isSentOn) return { waitingFilters: [] };
  const request = { isEnabled, decision, snapshot, received: { target, headers } };
  const pageRules = reportPageRules(request, lists);
  if (isPathHidden) return { waitingFilters: [], pageRules: pageRules && reportOff(NOT_INSPECTED) };
  return {
    waitingFilters: [...findWaitingFilters(snapshot, decision), ...findWaitingRules(request, lists)],
    pageRules,
  };
}
