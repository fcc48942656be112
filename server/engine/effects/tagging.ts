import { formatHeader, type Header } from '../../http/headers.ts';
import type { DecidedInquiry, Exchange, ProxyResponse } from '../exchange/exchange.ts';
import { runBodyFilters } from './body-filters.ts';
import { enabledFilters, filterLine, requestLineOf, statusLineOf } from './line-filters.ts';

type HeaderTagger = 'client-header-tagger' | 'server-header-tagger';

/** The taggers are looked up for each line, because a tag can enable one for the lines that follow. */
function tagLines(inquiry: DecidedInquiry, kind: HeaderTagger, firstLine: string, headers: readonly Header[]): void {
  for (const line of [firstLine, ...headers.map(formatHeader)]) {
    for (const tagger of enabledFilters(inquiry, kind)) {
      const tag = filterLine(inquiry, tagger, line);
      if (tag) inquiry.decision.addTag(tag);
    }
  }
}

/** Runs before any header is changed. */
export function tagRequest(inquiry: DecidedInquiry): void {
  const { decision, request } = inquiry;
  if (decision.actions.has('client-header-tagger')) {
    tagLines(inquiry, 'client-header-tagger', requestLineOf(inquiry), request.headers.entries);
  }
  decision.applyAbsentTags('no-request-tag');
}

export async function tagRequestBody(exchange: Exchange, body: Buffer): Promise<void> {
  for (const tagger of enabledFilters(exchange, 'client-body-tagger')) {
    const result = await runBodyFilters(exchange, [tagger], body);
    if (result !== body && result.length > 0) exchange.decision.addTag(result.toString('latin1'));
  }
}

export function tagResponse(exchange: Exchange, response: ProxyResponse): void {
  if (exchange.decision.actions.has('server-header-tagger')) {
    tagLines(exchange, 'server-header-tagger', statusLineOf(response), response.received.entries);
  }
  exchange.decision.applyAbsentTags('no-response-tag');
}
