import type { Chain } from '../../../../shared/scriptlets/rules.ts';
import { apply, defineProperty, get, getOwnPropertyDescriptor, isObject } from './natives.ts';

type Visit = (owner: object, name: string) => void;

/** Visits the end of the chain if all that leads there exists now. */
export function atEndOf(root: object, chain: Chain, visit: Visit): void {
  let owner: unknown = root;
  for (const name of chain.slice(0, -1)) owner = isObject(owner) ? get(owner, name) : undefined;
  if (isObject(owner)) visit(owner, chain.at(-1) ?? '');
}

/** Calls `receive` with each object that the page assigns to the property. */
function awaitLink(owner: object, name: string, initial: unknown, receive: (link: object) => void): void {
  let link = initial;
  // Another rule may be waiting for the same link.
  const earlier = getOwnPropertyDescriptor(owner, name);
  defineProperty(owner, name, {
    configurable: true,
    get: () => link,
    set(value: unknown) {
      if (earlier?.set) apply(earlier.set, this, [value]);
      link = value;
      if (isObject(value)) receive(value);
    },
  });
}

/** Visits the end of the chain now, or each time that the page supplies a missing link. */
export function whenReachable(owner: object, chain: Chain, visit: Visit, depth = 0): void {
  const name = chain[depth] ?? '';
  if (depth === chain.length - 1) {
    visit(owner, name);
    return;
  }
  const goOn = (next: object): void => whenReachable(next, chain, visit, depth + 1);
  const link: unknown = get(owner, name);
  if (isObject(link)) goOn(link);
  else awaitLink(owner, name, link, goOn);
}
