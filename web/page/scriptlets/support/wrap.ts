import type { Chain } from '../../../../shared/scriptlets/rules.ts';
import { atEndOf } from './chain.ts';
import {
  apply,
  construct,
  defineProperty,
  get,
  getOwnPropertyDescriptor,
  isObject,
  NativeProxy,
  set,
  unbind,
} from './natives.ts';

export interface Call {
  self: unknown;
  readonly args: unknown[];
  /** Calls the wrapped function with `self` and `args` as they are by now. */
  readonly proceed: () => unknown;
}

export type Handler = (call: Call) => unknown;

const bind = unbind(Function.prototype.bind);

/** A stand-in for `original` that has its name, length, properties and source text. */
export function disguise(original: CallableFunction, handle: Handler): CallableFunction {
  const showSource = bind(original.toString, original);
  return new NativeProxy(original, {
    apply(target, self, args): unknown {
      const call: Call = { self, args, proceed: () => apply(target, call.self, args) };
      return handle(call);
    },
    construct(target, args, newTarget): object {
      const made = handle({ self: undefined, args, proceed: () => construct(target, args, newTarget) });
      return isObject(made) ? made : {};
    },
    get: (target, name) => (name === 'toString' ? showSource : get(target, name)),
  });
}

/** Puts `handle` in front of the function at the end of the chain, if there is one. */
export function wrap(root: object, chain: Chain, handle: Handler): void {
  atEndOf(root, chain, (owner, name) => {
    const original = get(owner, name);
    if (typeof original === 'function') set(owner, name, disguise(original, handle));
  });
}

export function wrapAccessor(owner: object, name: string, side: 'get' | 'set', handle: Handler): void {
  const original = getOwnPropertyDescriptor(owner, name)?.[side];
  if (original) defineProperty(owner, name, { [side]: disguise(original, handle) });
}
