// A query of the json-edit scriptlets, as the server has parsed it.
import type { Json } from '../page/call.ts';

export type Operator = '==' | '!=' | '<' | '<=' | '>' | '>=' | '^=' | '$=' | '*=';

export type Expression = { source: string; flags: string };

export type Comparison = { operator: Operator; operand: Json } | { matches: Expression };

export type KeyStep = {
  keys: readonly (string | number)[];
  comparison?: Comparison;
  /** Selects the keys that are absent or, with a comparison, those that fail it. */
  isNegated?: boolean;
};

/** `isDeep` is for `..`, which looks at all descendants. */
export type Step = { isDeep: boolean } & (KeyStep | { filter: JsonPath } | { all: true });

export type JsonPath = { isFromRoot: boolean; steps: readonly Step[] };

export type JsonChange = { assign: Json } | { merge: Json } | { pattern: Expression; text: string };

/** Without a change, what the path selects is removed. */
export type JsonEdit = { path: JsonPath; change?: JsonChange };
