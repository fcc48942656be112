import type { Chain } from '../../../../shared/scriptlets/rules.ts';
import type { Visit } from './chain.ts';
import { apply, attempt, defineProperty, get, getOwnPropertyDescriptor, getPrototypeOf, isObject } from './natives.ts';

interface Watcher {
  /** Runs before each read and each write, and may throw. */
  readonly beforeUse?: () => void;
  /** Is told of each new object that the property holds. */
  readonly onObject?: (value: object) => void;
}

/** By the getter of the property, so that many rules can watch one that can be defined only once. */
const watchersByGetter = new WeakMap<object, Watcher[]>();

function describe(owner: object | null, name: string): PropertyDescriptor | undefined {
  return owner ? (getOwnPropertyDescriptor(owner, name) ?? describe(getPrototypeOf(owner), name)) : undefined;
}

/** Watches a property, which goes on working as before. Unless `isRemovable`, the page cannot redefine a new one. */
export function watchProperty(owner: object, name: string, watcher: Watcher, isRemovable = false): void {
  const ownGetter = getOwnPropertyDescriptor(owner, name)?.get;
  const others = ownGetter && watchersByGetter.get(ownGetter);
  if (others) {
    others.push(watcher);
    return;
  }
  const watchers = [watcher];
  const earlier = describe(owner, name);
  let held: unknown = earlier?.value;
  const hold = (value: unknown): unknown => {
    const isNew = value !== held;
    held = value;
    if (isNew && isObject(value)) tell((each) => attempt(() => each.onObject?.(value)));
    return value;
  };
  // No iterator and no array method: those may be the very property that is watched.
  const tell = (message: (each: Watcher) => void): void => {
    for (let index = 0; index < watchers.length; index++) message(watchers[index] ?? {});
  };
  let isOverwritten = false;
  function read(this: unknown): unknown {
    tell((each) => each.beforeUse?.());
    return earlier?.get && !isOverwritten ? hold(apply(earlier.get, this, [])) : held;
  }
  function write(this: unknown, value: unknown): void {
    tell((each) => each.beforeUse?.());
    if (earlier?.set) apply(earlier.set, this, [value]);
    else isOverwritten = true;
    hold(value);
  }
  watchersByGetter.set(read, watchers);
  defineProperty(owner, name, { get: read, set: write, ...(isRemovable && { configurable: true }) });
}

/** Visits the end of the chain now, or each time that the page supplies a missing link. */
export function whenReachable(root: object, chain: Chain, visit: Visit, areLinksRemovable = false): void {
  const follow = (owner: object, depth: number): void => {
    const name = chain[depth] ?? '';
    if (depth === chain.length - 1) {
      visit(owner, name);
      return;
    }
    const onObject = (next: object): void => follow(next, depth + 1);
    const link: unknown = get(owner, name);
    if (isObject(link)) onObject(link);
    else watchProperty(owner, name, { onObject }, areLinksRemovable);
  };
  follow(root, 0);
}
