import type { Constant } from '../../../../shared/scriptlets/rules.ts';
import { isObject, NativePromise, parse, stringify } from './natives.ts';

function functionFor(kind: NonNullable<Constant['func']>): () => unknown {
  // Pages also call these with `new`, which an arrow function refuses.
  return function made(): unknown {
    if (kind === 'throw') throw '';
    return kind === 'noop' ? undefined : kind === 'true';
  };
}

export function makeConstant({ json, func, as }: Constant): unknown {
  const copy: unknown = isObject(json) ? parse(stringify(json)) : json;
  const value = func ? functionFor(func) : copy;
  if (as === 'function') return () => value;
  if (as === 'callback') return () => () => value;
  if (as === 'resolved') return NativePromise.resolve(value);
  if (as !== 'rejected') return value;
  const rejected = NativePromise.reject(value);
  // The page may never ask for it.
  rejected.catch(() => {});
  return rejected;
}
