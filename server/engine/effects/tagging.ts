import { formatHeader, type Header } from '../../http/headers.ts';
import type { DecidedInquiry, Exchange, ProxyResponse } from '../exchange/exchange.ts';
import type { BodyFilters } from './body-filters.ts';
import { enabledFilters, type LineFilters, requestLineOf, statusLineOf } from './line-filters.ts';

type HeaderTagger = 'client-header-tagger' | 'server-header-tagger';

/** The taggers are looked up for each line, because a tag can enable one for the lines that follow. */
function tagHead(inquiry: DecidedInquiry, kind: HeaderTagger, head: readonly string[], lines: LineFilters): void {
  for (const line of head) {
    for (const tagger of enabledFilters(inquiry, kind)) {
      const tag = lines.run(inquiry, tagger, line);
      if (tag) inquiry.decision.addTag(tag);
    }
  }
}

function headOf(firstLine: string, headers: readonly Header[]): string[] {
  return [firstLine, ...headers.map(formatHeader)];
}

/** Runs before any header is changed. */
export function tagRequest(inquiry: DecidedInquiry, lines: LineFilters): void {
  const { decision, request } = inquiry;
  if (decision.actions.has('client-header-tagger')) {
    tagHead(inquiry, 'client-header-tagger', headOf(requestLineOf(inquiry), request.headers.entries), lines);
  }
  decision.applyAbsentTags('no-request-tag');
}

export async function tagRequestBody(exchange: Exchange, body: Buffer, bodies: BodyFilters): Promise<void> {
  for (const tagger of enabledFilters(exchange, 'client-body-tagger')) {
    const result = await bodies.run(exchange, [tagger], body);
    if (result !== body && result.length > 0) exchange.decision.addTag(result.toString('latin1'));
  }
}

export function tagResponse(exchange: Exchange, response: ProxyResponse, lines: LineFilters): void {
  if (exchange.decision.actions.has('server-header-tagger')) {
    tagHead(exchange, 'server-header-tagger', headOf(statusLineOf(response), response.received.entries), lines);
  }
  exchange.decision.applyAbsentTags('no-response-tag');
}
