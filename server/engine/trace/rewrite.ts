import type { Decision } from '../../../shared/rules/decision.ts';
import { formatUrl } from '../../../shared/rules/target.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { Failure } from '../../http/failure.ts';
import { HeaderList } from '../../http/headers.ts';
import { clientHeaderFilters } from '../effects/header-filters.ts';
import type { DecidedInquiry, Exchange, Inquiry } from '../exchange/exchange.ts';
import { type Prediction, predict } from './predict.ts';

/** Header filters see the request line too, and may send the request elsewhere. Throws Failure. */
function afterHeaderFilters(inquiry: Inquiry, decision: Decision): Inquiry {
  const request = { ...inquiry.request, headers: new HeaderList(inquiry.request.headers.entries) };
  const imagined: DecidedInquiry & Pick<Exchange, 'filterHits'> = { ...inquiry, request, decision, filterHits: [] };
  // Header filters touch no socket, which is all that this exchange lacks.
  clientHeaderFilters.request?.(imagined as Exchange);
  return { ...inquiry, request: { ...inquiry.request, target: request.target } };
}

/** The actions stay those of the URL that was asked for; the route and any redirect follow the rewritten one. */
export function predictAfterRewrite(inquiry: Inquiry, decision: Decision): Prediction {
  const { services, snapshot, request } = inquiry;
  if (services.ownAddresses.areAdminPages(request.target, snapshot.settings.hostname))
    return predict(inquiry, decision);
  try {
    const rewritten = afterHeaderFilters(inquiry, decision);
    const prediction = predict(rewritten, decision);
    const url = formatUrl(rewritten.request.target);
    if (url === formatUrl(request.target) || prediction.verdict !== 'allowed') return prediction;
    return { ...prediction, sentence: `${prediction.sentence} A header filter sends it to ${bytesToText(url)}` };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { verdict: 'failed', sentence: `Not sent. ${error.message}` };
  }
}
