import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';
import { type Effect, parameterOf } from './effect.ts';

/** The type that the site declared, in lower case and without parameters; empty where it declared none. */
export function mediaTypeOf({ received }: ProxyResponse): string {
  const declared = received.get('content-type') ?? '';
  const end = declared.indexOf(';');
  return (end < 0 ? declared : declared.slice(0, end)).trim().toLowerCase();
}

/** Plain text does not count, because sites use it for files of any kind. */
export function isText({ decision }: Exchange, response: ProxyResponse): boolean {
  const type = mediaTypeOf(response);
  if (type === '' || decision.actions.has('force-text-mode')) return true;
  if (type.startsWith('text/')) return type !== 'text/plain';
  // Office documents are ZIP archives with "openxmlformats" in their type.
  return /xml(?!formats)|script/.test(type);
}

/** An event stream never ends, so waiting for all of it would hold it back for ever. */
export function isFilterable(exchange: Exchange, response: ProxyResponse): boolean {
  return isText(exchange, response) && mediaTypeOf(response) !== 'text/event-stream';
}

export const contentTypeOverwrite: Effect = {
  when: ['content-type-overwrite'],
  response(exchange, response) {
    if (!isText(exchange, response)) return;
    response.headers.update('content-type', () => parameterOf(exchange, 'content-type-overwrite'));
  },
};
