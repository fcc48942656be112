import type { Blocklists } from '../../../lists/blocklists.ts';
import type { Effect } from '../effect.ts';
import { listBlock } from './list-block.ts';

/** What the lists' rules about requests do, beyond `+block`. */
export function listEffects(_lists: Pick<Blocklists, 'matcher'>): Effect[] {
  return [listBlock];
}
