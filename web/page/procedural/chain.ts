import type { ActionArguments, Chain, OperatorArguments, Procedure } from '../../../shared/page/procedure.ts';
import { isElement, type Place } from './natives.ts';

export type Operator = (places: readonly Place[]) => readonly Place[];
/** Is given all that its rule matches, each time that the rule has run. */
export type Action = (elements: readonly Element[]) => void;

type Makers<Table extends { [Name in keyof Table]: unknown[] }, Made> = {
  [Name in keyof Table]?: (...args: Table[Name]) => Made;
};

/** Filled by the modules that this page's rules need. */
export const operators: Makers<OperatorArguments, Operator> = {};
export const actions: Makers<ActionArguments, Action> = {};

function make<Made>(maker: ((...args: never) => Made) | undefined, args: readonly unknown[]): Made {
  if (!maker) throw new Error('not enrolled');
  return Reflect.apply(maker, undefined, args);
}

export function compileChain(chain: Chain): Operator {
  const steps = chain.map(([name, ...args]) => make(operators[name], args));
  return (start) => steps.reduce((places, step) => (places.length === 0 ? places : [...new Set(step(places))]), start);
}

export function compileProcedure([chain, [name, ...args]]: Procedure): () => void {
  const find = compileChain(chain);
  const act = make(actions[name], args);
  return () => act(find([document]).filter(isElement));
}

/** An operator that keeps the elements which pass a test. */
export function keeping(test: (element: Element) => boolean): Operator {
  return (places) => places.filter((place) => isElement(place) && test(place));
}
