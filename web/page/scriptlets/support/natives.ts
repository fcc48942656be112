// Built-ins as they are before the page, or another scriptlet, replaces them.

/** The page's window, or that of a blank frame in it. */
export type Scope = Window & typeof globalThis;

export const { apply, construct, defineProperty, deleteProperty, get, getOwnPropertyDescriptor, getPrototypeOf, set } =
  Reflect;
export const { hasOwn, keys } = Object;
export const { isArray } = Array;
export const { parse, stringify } = JSON;
export const { random } = Math;
export const NativeError = Error;
export const NativePromise = Promise;
export const NativeProxy = Proxy;
export const NativeRegExp = RegExp;
export const toText = String;
export const later = setTimeout.bind(window);

/** Turns a method into a function that takes its `this` first. */
export function unbind<This, Args extends unknown[], Result>(
  method: (this: This, ...args: Args) => Result,
): (self: This, ...args: Args) => Result {
  return (self, ...args) => apply(method, self, args);
}

/** Reads a built-in property of `prototype`'s instances. */
export function getterOf<This extends object, Name extends keyof This>(
  prototype: This,
  name: Name,
): (self: This) => This[Name] {
  const getter = getOwnPropertyDescriptor(prototype, name)?.get;
  return (self) => (getter ? apply(getter, self, []) : self[name]);
}

export const listen = unbind(EventTarget.prototype.addEventListener);
export const execute = unbind(RegExp.prototype.exec);
export const sourceOf = unbind(Function.prototype.toString);

export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

/** For work whose failure the page must not see. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
