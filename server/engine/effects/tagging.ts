import { isDirect } from '../../../shared/syntax/route.ts';
import { formatHeader, type Header } from '../../http/headers.ts';
import type { Protocol } from '../../http/messages.ts';
import type { DecidedInquiry, Exchange, ProxyResponse } from '../exchange/exchange.ts';
import type { BodyFilters } from './body-filters.ts';
import { enabledFilters, type LineFilters, requestLineOf, statusLineOf } from './line-filters.ts';

type HeaderTagger = 'client-header-tagger' | 'server-header-tagger';

interface Head {
  readonly firstLine: string;
  readonly headers: readonly Header[];
  readonly protocol: Protocol;
}

/** A tag can enable a tagger for the lines that follow. */
function tagHead(inquiry: DecidedInquiry, kind: HeaderTagger, head: Head, lines: LineFilters): void {
  let taggers = enabledFilters(inquiry, kind);
  for (const line of [head.firstLine, ...head.headers.map(formatHeader)]) {
    for (const tagger of taggers) {
      const tag = lines.run(inquiry, tagger, line, head.protocol);
      if (!tag) continue;
      inquiry.decision.addTag(tag);
      taggers = enabledFilters(inquiry, kind);
    }
  }
}

/** Runs before any header is changed. */
export function tagRequest(inquiry: DecidedInquiry, lines: LineFilters, protocol: Protocol): void {
  const { decision, request } = inquiry;
  if (decision.actions.has('client-header-tagger')) {
    const head = { firstLine: requestLineOf(inquiry), headers: request.headers.entries, protocol };
    tagHead(inquiry, 'client-header-tagger', head, lines);
  }
  decision.applyAbsentTags('no-request-tag');
}

export async function tagRequestBody(exchange: Exchange, body: Buffer, bodies: BodyFilters): Promise<void> {
  for (const tagger of enabledFilters(exchange, 'client-body-tagger')) {
    const result = await bodies.run(exchange, [tagger], body);
    if (result !== body && result.length > 0) exchange.decision.addTag(result.toString('latin1'));
  }
  exchange.trial?.amendActions();
}

export function tagResponse(exchange: Exchange, response: ProxyResponse, lines: LineFilters): void {
  const { decision, route } = exchange;
  decision.fromLists?.judgeResponse?.(response.received, route && isDirect(route) ? response.address : undefined);
  if (decision.actions.has('server-header-tagger')) {
    const head = { firstLine: statusLineOf(response), headers: response.received.entries, protocol: response.protocol };
    tagHead(exchange, 'server-header-tagger', head, lines);
  }
  decision.applyAbsentTags('no-response-tag');
  exchange.trial?.amendActions();
}
