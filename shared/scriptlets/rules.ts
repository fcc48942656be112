// What each module of web/page/scriptlets/ is called with. The server has already read and checked the rule's words.

/** A regular expression. Plain text from a rule has been escaped. */
export type Needle = { readonly source: string; readonly flags: string; readonly isNegated?: boolean };

/** The names of a dotted chain of properties, from `window` on. */
export type Chain = readonly string[];

export interface ScriptletRules {
  'abort-on-read': { chain: Chain };
  'abort-on-write': { chain: Chain };
}

export type ScriptletModule = keyof ScriptletRules;

export type Rule<Module extends ScriptletModule> = ScriptletRules[Module];
