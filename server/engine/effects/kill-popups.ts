import { disarmPopups, disarmPopupsInStream } from '../../filtering/popups.ts';
import { isFilterable } from './content-types.ts';
import type { Effect } from './effect.ts';

/** A compressed page has to be buffered to be read; any other streams. */
export const killPopups: Effect = {
  when: ['kill-popups'],
  body(exchange, response) {
    if (!response.received.has('content-encoding') || !isFilterable(exchange, response)) return undefined;
    return (body) => Buffer.from(disarmPopups(body.toString('latin1')), 'latin1');
  },
  stream(exchange, response) {
    if (!response || response.headers.has('content-encoding') || !isFilterable(exchange, response)) return undefined;
    return { transform: disarmPopupsInStream, keepsLength: true };
  },
};
