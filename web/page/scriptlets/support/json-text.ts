import { attempt, isObject, parse, stringify } from './natives.ts';

/** Changes a value in place or makes another. It gives `undefined` when there was nothing to change. */
export type ValueEditor = (value: unknown) => unknown;

/** Text that is no JSON object or array, or in which nothing changes, stays as it is. */
export function editJsonText(text: string, edit: ValueEditor): string {
  const value: unknown = attempt(() => parse(text));
  const changed = isObject(value) ? edit(value) : undefined;
  return changed === undefined ? text : stringify(changed);
}

export function copyOf(value: unknown): unknown {
  return attempt(() => parse(stringify(value)));
}
