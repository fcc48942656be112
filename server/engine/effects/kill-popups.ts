import { popupDisarmer } from '../../filtering/popups.ts';
import { isFilterable } from './content-types.ts';
import type { Effect } from './effect.ts';

export const killPopups: Effect = {
  when: ['kill-popups'],
  body: (exchange, response) =>
    isFilterable(exchange, response) ? { keepsLength: true, start: popupDisarmer } : undefined,
};
