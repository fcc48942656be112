import type { BodyFilters } from '../body-filters.ts';
import type { Effect } from '../effect.ts';
import { listAddress } from './list-address.ts';
import { listBlock } from './list-block.ts';
import { listPolicies } from './list-policies.ts';
import { listReplacements } from './list-replacements.ts';
import { listStandIn } from './list-stand-in.ts';

/** What the lists' rules about requests do, beyond `+block`. */
export function listEffects(bodies: BodyFilters): Effect[] {
  return [listAddress(), listStandIn, listBlock, listPolicies, listReplacements(bodies)];
}
