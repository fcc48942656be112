import { isRead } from '../../http/messages.ts';
import { mediaTypeOf } from './content-types.ts';
import type { Effect } from './effect.ts';

const CONDITIONS = ['if-none-match', 'if-modified-since'];

/** While the cause of a broken page is sought, no cache may carry a response from one round into the next. */
export const trialRound: Effect = {
  when: 'always',
  isIdle: ({ trial }) => !trial,
  request({ trial, request: { method, headers } }) {
    if (trial && isRead(method)) for (const name of CONDITIONS) headers.remove(name);
  },
  response({ trial }, { headers }) {
    if (!trial) return;
    headers.set('Cache-Control', 'no-store');
    if (trial.clearsCache) headers.append('Clear-Site-Data', '"cache"');
  },
  body({ trial }, response) {
    const read = trial && /html|script/.test(mediaTypeOf(response)) ? trial.textReader() : undefined;
    if (!read) return undefined;
    const passOn = (piece: Buffer): Buffer => {
      read(piece);
      return piece;
    };
    return { keepsLength: true, start: () => passOn };
  },
};
