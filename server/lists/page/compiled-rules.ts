// The form in which page rules pass from the compiling thread, and the cache, to the proxy.
import type { Deed } from './read-rule.ts';
import type { SitePattern } from './sites.ts';
import type { TextTable } from './text-table.ts';

/** The identities of the exceptions that lift every rule of a kind. */
export const WHOLE_KINDS = { scriptlet: 0, header: 1 } as const;

export interface StoredRule {
  readonly list: number;
  readonly line: number;
  /** Without the sites in front. */
  readonly text: string;
  /** Shared by the rules that do the same, and by the exceptions to them. */
  readonly identity: number;
  /** Missing for an exception. */
  readonly deed?: Deed;
}

/** Says that a rule holds on a site, or that it lifts the rules of its identity there. */
export type Mention = readonly [rule: number, isLifting: 0 | 1, pathStart?: string];

export interface CompiledRules {
  /** StoredRules as JSON, in the order of the lists. */
  readonly rules: TextTable;
  /** Sorted. */
  readonly sites: TextTable;
  /** For each of `sites`, its Mentions as JSON. */
  readonly mentions: TextTable;
  readonly patterns: readonly (readonly [SitePattern, Mention[]])[];
  /** The generic hiding rules to which no site has an exception. */
  readonly firm: readonly number[];
  readonly firmCss: string;
  /** The other generic rules. */
  readonly liftable: readonly number[];
  /** The number of generic rules of both sorts, by list. */
  readonly genericCounts: ReadonlyMap<number, number>;
}
