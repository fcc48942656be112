import type { Decision } from '../../../shared/rules/decision.ts';
import { formatUrl } from '../../../shared/rules/target.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { Failure } from '../../http/failure.ts';
import { HeaderList } from '../../http/headers.ts';
import { filterRequestHead } from '../effects/header-filters.ts';
import type { LineFilters } from '../effects/line-filters.ts';
import type { Inquiry } from '../exchange/exchange.ts';
import type { Judges } from './predict.ts';
import { type Prediction, predict } from './predict.ts';

/** Header filters see the request line too, and may send the request elsewhere. Throws Failure. */
function afterHeaderFilters(inquiry: Inquiry, decision: Decision, lines: LineFilters): Inquiry {
  const request = { ...inquiry.request, headers: new HeaderList(inquiry.request.headers.entries) };
  filterRequestHead({ ...inquiry, request, decision, filterHits: [] }, lines, 'HTTP/1.1');
  return { ...inquiry, request: { ...inquiry.request, target: request.target } };
}

/** The actions stay those of the URL that was asked for; the route and any redirect follow the rewritten one. */
export function predictAfterRewrite(inquiry: Inquiry, decision: Decision, judges: Judges): Prediction {
  const { snapshot, request } = inquiry;
  if (judges.ownAddresses.areAdminPages(request.target, snapshot.settings.hostname)) {
    return predict(inquiry, decision, judges);
  }
  try {
    const rewritten = afterHeaderFilters(inquiry, decision, judges.lines);
    const prediction = predict(rewritten, decision, judges);
    const url = formatUrl(rewritten.request.target);
    if (url === formatUrl(request.target) || prediction.verdict !== 'allowed') return prediction;
    return { ...prediction, sentence: `${prediction.sentence} A header filter sends it to ${bytesToText(url)}` };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { verdict: 'failed', sentence: `Not sent. ${error.message}` };
  }
}
