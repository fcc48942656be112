import type { Chain, Pruning } from '../../../../shared/scriptlets/rules.ts';
import type { ValueEditor } from './json-text.ts';
import { deleteProperty, get, hasOwn, isArray, keys, unbind } from './natives.ts';
import { stackMatcher } from './stack.ts';

const splice = unbind<unknown[], [number, number], unknown>(Array.prototype.splice);

function isData(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** The keys that one name of a path stands for. */
function keysFor(owner: object, name: string): string[] {
  const isWildcard = name === '*' || name === '{}' || name === '{-}';
  if (isWildcard || (isArray(owner) && (name === '[]' || name === '[-]'))) return keys(owner);
  return hasOwn(owner, name) ? [name] : [];
}

function visitEnd(owner: object, name: string, removes: boolean): boolean {
  if (!removes) return hasOwn(owner, name);
  const found = name === '*' ? keys(owner) : [name].filter((key) => hasOwn(owner, key));
  for (const key of found) deleteProperty(owner, key);
  return found.length > 0;
}

/** Whether the path leads anywhere. `[-]` and `{-}` remove the entries in which the rest of the path does. */
function visit(owner: unknown, path: Chain, depth: number, removes: boolean): boolean {
  if (!isData(owner)) return false;
  const name = path[depth] ?? '';
  if (depth === path.length - 1) return visitEnd(owner, name, removes);
  const dropsEntries = name === '[-]' || name === '{-}';
  const hits = keysFor(owner, name).filter((key) => visit(get(owner, key), path, depth + 1, removes && !dropsEntries));
  for (const key of dropsEntries ? hits.reverse() : []) {
    if (name === '[-]' && isArray(owner)) splice(owner, Number(key), 1);
    else deleteProperty(owner, key);
  }
  return hits.length > 0;
}

export function hasPaths(value: unknown, paths: readonly Chain[]): boolean {
  return paths.every((path) => visit(value, path, 0, false));
}

export function pruner({ paths, required, stack }: Pruning): ValueEditor {
  const isFromWantedCaller = stackMatcher(stack);
  return (value) => {
    if (!isData(value) || !isFromWantedCaller() || !hasPaths(value, required)) return undefined;
    const pruned = paths.filter((path) => visit(value, path, 0, true));
    return pruned.length > 0 ? value : undefined;
  };
}
