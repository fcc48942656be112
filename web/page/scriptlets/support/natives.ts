// Built-ins as they are before the page, or another scriptlet, replaces them.

export const { apply, construct, defineProperty, deleteProperty, get, getOwnPropertyDescriptor, getPrototypeOf, set } =
  Reflect;
export const { hasOwn, keys } = Object;
export const { isArray } = Array;
export const { parse, stringify } = JSON;
export const { random } = Math;
export const NativeProxy = Proxy;
export const NativePromise = Promise;
export const toText = String;

/** Turns a method into a function that takes its `this` first. */
export function unbind<This, Args extends unknown[], Result>(
  method: (this: This, ...args: Args) => Result,
): (self: This, ...args: Args) => Result {
  return (self, ...args) => apply(method, self, args);
}

export const listen = unbind(EventTarget.prototype.addEventListener);

export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}
