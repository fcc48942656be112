import type { Chain } from '../../../../shared/scriptlets/rules.ts';
import { get, isObject } from './natives.ts';

export type Visit = (owner: object, name: string) => void;

/** Visits the end of the chain if all that leads there exists now. */
export function atEndOf(root: object, chain: Chain, visit: Visit): void {
  let owner: unknown = root;
  const last = chain.length - 1;
  for (let depth = 0; depth < last; depth++) owner = isObject(owner) ? get(owner, chain[depth] ?? '') : undefined;
  if (isObject(owner)) visit(owner, chain[last] ?? '');
}
