import type { Needle } from '../../../../shared/scriptlets/rules.ts';
import { attempt, execute, NativeRegExp, sourceOf, toText } from './natives.ts';

export function toRegExp({ source, flags }: Needle): RegExp {
  return new NativeRegExp(source, flags);
}

/** A rule that has no such needle matches everything. */
export function matcher(needle: Needle | undefined): (value: unknown) => boolean {
  if (!needle) return () => true;
  const expression = toRegExp(needle);
  return (value) => {
    const text = attempt(() => toText(value));
    expression.lastIndex = 0;
    return text !== undefined && (execute(expression, text) === null) === (needle.isNegated ?? false);
  };
}

/** The source of a callback, whatever its own `toString` claims. */
export function codeOf(callback: unknown): unknown {
  return typeof callback === 'function' ? sourceOf(callback) : callback;
}
