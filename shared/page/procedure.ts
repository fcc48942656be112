// A procedural selector as the server reads it, and as a page or an HTML filter runs it.

/** The arguments of `new RegExp`. */
export type TextPattern = readonly [source: string, flags: string];

/** The arguments of each operator. Each has a module of its name in web/page/procedural/operators/. */
export interface OperatorArguments {
  /** The descendants that match. `:scope` is the element at hand. */
  inside: [css: string];
  /** The same for a selector that starts with `:scope` and goes on at the element itself or at a sibling. */
  beside: [css: string];
  /** What any of the chains finds. */
  either: [chains: readonly Chain[]];
  has: [chain: Chain, isWanted: boolean];
  'has-text': [text: TextPattern];
  'matches-attr': [name: TextPattern, value: TextPattern];
  'matches-css': [pseudoElement: string, property: string, value: TextPattern];
  'matches-media': [query: string];
  'matches-path': [path: TextPattern];
  'matches-prop': [path: readonly string[], value: TextPattern | null];
  'min-text-length': [length: number];
  others: [];
  shadow: [chain: Chain];
  upward: [levelsOrCss: number | string];
  'watch-attr': [names: readonly string[]];
  xpath: [expression: string];
}

/** The same for web/page/procedural/actions/. */
export interface ActionArguments {
  style: [declarations: string];
  remove: [];
  'remove-attr': [name: TextPattern];
  'remove-class': [name: TextPattern];
}

type NameAndArguments<Table extends { [Name in keyof Table]: unknown[] }> = {
  [Name in keyof Table]: readonly [Name, ...Table[Name]];
}[keyof Table];

export type Step = NameAndArguments<OperatorArguments>;
export type Action = NameAndArguments<ActionArguments>;

/** Each step is given the elements that the one before it found. The first is given the document. */
export type Chain = readonly Step[];

export type Procedure = readonly [chain: Chain, action: Action];

export const HIDDEN = 'display:none!important';

/** The chains within a step. */
function chainsIn(step: Step): readonly Chain[] {
  if (step[0] === 'either') return step[1];
  return step[0] === 'has' || step[0] === 'shadow' ? [step[1]] : [];
}

/** All steps of a chain, at any depth. */
export function stepsOf(chain: Chain): Step[] {
  return chain.flatMap((step) => [step, ...chainsIn(step).flatMap(stepsOf)]);
}
