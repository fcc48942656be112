// What the log says of a request in every format.
import { formatUrl } from '../../shared/rules/target.ts';
import { formatEndpoint } from '../../shared/syntax/route.ts';
import { bytesToText } from '../../shared/text/bytes.ts';
import { DEBUG } from '../base/log.ts';
import type { Topic } from '../base/log-lines.ts';
import type { Exchange } from '../engine/exchange/exchange.ts';
import { formatHeader, type Header } from '../http/headers.ts';
import { withoutSecrets } from './secrets.ts';

/** What came from the network must not pass for another line or field of the log. */
export function escaped(bytes: string): string {
  return JSON.stringify(bytesToText(bytes)).slice(1, -1);
}

export function addressOf({ kind, received }: Exchange): string {
  return kind === 'tunnel' ? formatEndpoint(received.target) : formatUrl(received.target);
}

function listHeaders(headers: readonly Header[]): string {
  const shown = withoutSecrets(headers).map(formatHeader);
  return escaped(shown.join(' | '));
}

export function* details(exchange: Exchange, debug: number): Generator<[Topic, string]> {
  const { decision, request, response, filterHits } = exchange;
  const { tags, actions } = decision;
  if (debug & DEBUG.tags && tags.length > 0) yield ['Tagging', `tags: ${escaped(tags.join(' | '))}`];
  if (debug & DEBUG.actions) yield ['Actions', `actions: ${escaped(actions.describe().join(' '))}`];
  if (debug & DEBUG.headers) {
    yield ['Header', `request headers: ${listHeaders(request.headers.entries)}`];
    if (response) yield ['Header', `response headers: ${listHeaders(response.headers.entries)}`];
  }
  if (debug & DEBUG.filters) {
    for (const { name, hits } of filterHits) yield ['Re-Filter', `filter ${escaped(name)}: ${hits} hits`];
  }
}
