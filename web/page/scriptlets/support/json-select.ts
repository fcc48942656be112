import type { Comparison, JsonPath, KeyStep, Operator, Step } from '../../../../shared/scriptlets/json-path.ts';
import { get, hasOwn, isArray, isObject, keys, toText } from './natives.ts';
import { matcher } from './needle.ts';

/** A place in a JSON value. */
export interface Slot {
  readonly owner: object;
  readonly key: string | number;
}

export function valueAt({ owner, key }: Slot): unknown {
  return get(owner, key);
}

function childrenOf(slot: Slot): Slot[] {
  const owner = valueAt(slot);
  if (!isObject(owner)) return [];
  const names: (string | number)[] = isArray(owner) ? [...owner.keys()] : keys(owner);
  return names.map((key) => ({ owner, key }));
}

function descendantsOf(slot: Slot, found: Slot[] = []): Slot[] {
  for (const child of childrenOf(slot)) {
    found.push(child);
    descendantsOf(child, found);
  }
  return found;
}

/** Below, at or above zero; NaN for values without an order. */
function order(value: unknown, operand: unknown): number {
  if (typeof value !== 'string' || typeof operand !== 'string') return Number(value) - Number(operand);
  return Number(value > operand) - Number(value < operand);
}

const TESTS: Record<Operator, (value: unknown, operand: unknown) => boolean> = {
  '==': (value, operand) => value === operand,
  '!=': (value, operand) => value !== operand,
  '<': (value, operand) => order(value, operand) < 0,
  '<=': (value, operand) => order(value, operand) <= 0,
  '>': (value, operand) => order(value, operand) > 0,
  '>=': (value, operand) => order(value, operand) >= 0,
  '^=': (value, operand) => toText(value).startsWith(toText(operand)),
  '$=': (value, operand) => toText(value).endsWith(toText(operand)),
  '*=': (value, operand) => toText(value).includes(toText(operand)),
};

function passes(value: unknown, comparison: Comparison): boolean {
  if ('matches' in comparison) return matcher(comparison.matches)(value);
  return TESTS[comparison.operator](value, comparison.operand);
}

function byKeys(slot: Slot, { keys: wanted, comparison, isNegated = false }: KeyStep): Slot[] {
  const value = valueAt(slot);
  if (value === undefined || value === null) return [];
  const owner = isObject(value) ? value : {};
  return wanted.flatMap((written) => {
    if (typeof written === 'number' && !isArray(owner)) return [];
    const key = typeof written === 'number' && written < 0 ? get(owner, 'length') + written : written;
    if (!hasOwn(owner, key)) return isNegated && !comparison ? [{ owner, key }] : [];
    const holds = comparison ? passes(get(owner, key), comparison) : true;
    return holds === isNegated ? [] : [{ owner, key }];
  });
}

function takeStep(slot: Slot, step: Step, root: Slot): Slot[] {
  if ('all' in step) return step.isDeep ? descendantsOf(slot) : childrenOf(slot);
  const reached = step.isDeep ? descendantsOf(slot, [slot]) : [slot];
  if ('keys' in step) return reached.flatMap((each) => byKeys(each, step));
  // A filter judges an object itself, but an array's items.
  const candidates = !step.isDeep && isArray(valueAt(slot)) ? childrenOf(slot) : reached;
  return candidates.filter((each) => !isArray(valueAt(each)) && select(step.filter, root, each).length > 0);
}

export function select({ isFromRoot, steps }: JsonPath, root: Slot, current = root): Slot[] {
  let slots = [isFromRoot ? root : current];
  for (const step of steps) slots = slots.flatMap((slot) => takeStep(slot, step, root));
  return slots;
}
