import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { makeConstant } from './support/constant.ts';
import { withBlankFrames } from './support/frames.ts';
import { at } from './support/moment.ts';
import {
  apply,
  defineProperty,
  get,
  getOwnPropertyDescriptor,
  NativeProxy,
  type Scope,
  set,
} from './support/natives.ts';
import { whenReachable } from './support/watch-property.ts';

/** Makes a function pass for a built-in of that name. */
function asBuiltIn(made: object, name: string): object {
  defineProperty(made, 'name', { value: name });
  const showSource = (() => `function ${name}() { [native code] }`).bind(null);
  return new NativeProxy(made, { get: (target, key) => (key === 'toString' ? showSource : get(target, key)) });
}

function differInType(one: unknown, other: unknown): boolean {
  return one !== undefined && one !== null && other !== undefined && other !== null && typeof one !== typeof other;
}

function setConstant({ chain, constant, yieldsToOtherTypes, at: moment }: Rule<'set-constant'>, scope: Scope): void {
  let value = makeConstant(constant);
  if (constant.func && typeof value === 'function') value = asBuiltIn(value, chain[chain.length - 1] ?? '');
  // A value of another type shows that the rule has met a property that it was not written for.
  let hasYielded = false;
  const pin = (owner: object, name: string): void => {
    if (hasYielded) return;
    const earlier = getOwnPropertyDescriptor(owner, name);
    // This is all that can be done for a variable that the page has declared.
    if (earlier) set(owner, name, value);
    defineProperty(owner, name, {
      configurable: false,
      get(): unknown {
        if (earlier?.get) apply(earlier.get, this, []);
        return value;
      },
      set(given: unknown): void {
        if (earlier?.set) apply(earlier.set, this, [given]);
        hasYielded ||= yieldsToOtherTypes && differInType(given, value);
        if (hasYielded) value = given;
      },
    });
  };
  at(moment, () => whenReachable(scope, chain, pin, true), scope.document);
}

export default withBlankFrames(setConstant);
