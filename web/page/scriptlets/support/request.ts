import type { RequestNeedles } from '../../../../shared/scriptlets/rules.ts';
import { apply, attempt, get, getterOf, isObject, type Scope, stringify, toText } from './natives.ts';
import { matcher } from './needle.ts';
import { wrap } from './wrap.ts';

/** Gives a request's `url`, `method` or other option. */
export type RequestFacts = (name: string) => unknown;

const urlOfRequest = getterOf(Request.prototype, 'url');

export function factsOfFetch([resource, options]: readonly unknown[]): RequestFacts {
  // Unlike `instanceof`, the getter also knows a Request of another frame.
  const url = isObject(resource) ? attempt((): string => apply(urlOfRequest, undefined, [resource])) : undefined;
  return (name) => {
    if (name === 'url') return url ?? toText(resource);
    const given: unknown = isObject(options) ? get(options, name) : undefined;
    return given ?? (url !== undefined && isObject(resource) ? get(resource, name) : undefined);
  };
}

/** An option that the request does not give passes every needle, or if `isStrict` only a negated one. */
export function requestMatcher(needles: RequestNeedles, isStrict = false): (facts: RequestFacts) => boolean {
  const tests = needles.map(({ name, needle }) => {
    const matches = matcher(needle);
    return (facts: RequestFacts): boolean => {
      const value = facts(name);
      if (value === undefined) return !isStrict || needle.isNegated === true;
      return matches(typeof value === 'string' ? value : stringify(value));
    };
  });
  return (facts) => attempt(() => tests.every((test) => test(facts))) ?? false;
}

/** Notes what `make` gives for each XMLHttpRequest that is opened for a matching request, and gives the look-up. */
export function trackXhr<Note>(
  scope: Scope,
  needles: RequestNeedles,
  make: (openArguments: readonly unknown[]) => Note,
): (xhr: unknown) => Note | undefined {
  const isWanted = requestMatcher(needles);
  const notes = new WeakMap<object, Note>();
  wrap(scope, ['XMLHttpRequest', 'prototype', 'open'], ({ self, args, proceed }) => {
    if (!isObject(self)) return proceed();
    const facts = { method: toText(args[0]), url: toText(args[1]) };
    if (isWanted((name) => get(facts, name))) notes.set(self, make(args));
    else notes.delete(self);
    return proceed();
  });
  return (xhr) => (isObject(xhr) ? notes.get(xhr) : undefined);
}
