// What the tracer tells of a URL in case it is a page.
import type { PageRulesReport } from '../../../shared/api/page-rules.ts';
import type { WaitingFilter } from '../../../shared/api/trace.ts';
import type { Decision } from '../../../shared/rules/decision.ts';
import { whyFilterWaits } from '../../../shared/rules/filter-set.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import { reportOff } from '../../lists/page/report.ts';
import { type Lists, reportPageRules } from '../effects/page-rules.ts';
import type { Question, Trace } from './trace-request.ts';

const EXTERNAL_REASON = 'its program is given the whole body';

/** The enabled filters that keep a page from streaming. */
export function findWaitingFilters({ filters, settings }: Snapshot, { actions }: Decision): WaitingFilter[] {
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

export function tracePageRules(
  lists: Lists,
  snapshot: Snapshot,
  { target, headers = [] }: Question,
  { decision, isPathHidden }: Trace,
  isEnabled: boolean,
): PageRulesReport | undefined {
  const report = reportPageRules({ isEnabled, decision, snapshot, received: { target, headers } }, lists);
  return report && isPathHidden ? reportOff('Page rules are off: this host is not inspected.') : report;
}
