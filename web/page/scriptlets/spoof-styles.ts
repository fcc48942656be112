import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { isSelected } from './support/dom.ts';
import { withBlankFrames } from './support/frames.ts';
import { get, getOwnPropertyDescriptor, hasOwn, isObject, NativeProxy, type Scope } from './support/natives.ts';
import { disguise, wrap } from './support/wrap.ts';

function camelCase(name: string): string {
  return name.replace(/-([a-z])/g, (_dash, letter: string) => letter.toUpperCase());
}

function withStyles(real: object, styles: Record<string, string>): object {
  const spoofed = (name: unknown): string | undefined => {
    const key = typeof name === 'string' ? camelCase(name) : '';
    return hasOwn(styles, key) ? styles[key] : undefined;
  };
  const read = (_target: object, name: string | symbol): unknown => {
    const value = get(real, name);
    if (typeof value !== 'function') return spoofed(name) ?? value;
    return disguise(value, (call) => {
      call.self = real;
      return (name === 'getPropertyValue' ? spoofed(call.args[0]) : undefined) ?? call.proceed();
    });
  };
  const describe = (_target: object, name: string | symbol): PropertyDescriptor | undefined => {
    const value = spoofed(name);
    if (value === undefined) return getOwnPropertyDescriptor(real, name);
    return { value, configurable: true, enumerable: true, writable: true };
  };
  return new NativeProxy(real, { get: read, getOwnPropertyDescriptor: describe });
}

function spoofStyles({ selector, styles, box }: Rule<'spoof-styles'>, scope: Scope): void {
  const named = Object.fromEntries(Object.entries(styles).map(([name, value]) => [camelCase(name), value]));
  wrap(scope, ['getComputedStyle'], ({ args, proceed }) => {
    const real = proceed();
    return isObject(real) && isSelected(args[0], selector) ? withStyles(real, named) : real;
  });
  wrap(scope, ['Element', 'prototype', 'getBoundingClientRect'], ({ self, proceed }) => {
    const real = proceed();
    return isObject(real) && isSelected(self, selector) ? Object.assign(real, box) : real;
  });
}

export default withBlankFrames(spoofStyles);
