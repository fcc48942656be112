/** One line of a list. */
export interface ListedRule {
  /** The position of its list among those compiled. */
  readonly list: number;
  readonly line: number;
  readonly text: string;
}

/** Lists see no more of a URL than this, which bounds the time that a match takes. */
export const MAX_URL_LENGTH = 2048;

/** What a rule can be about, one bit each. */
export const TYPE = {
  script: 1 << 0,
  image: 1 << 1,
  stylesheet: 1 << 2,
  font: 1 << 3,
  media: 1 << 4,
  object: 1 << 5,
  ping: 1 << 6,
  xhr: 1 << 7,
  websocket: 1 << 8,
  sub_frame: 1 << 9,
  other: 1 << 10,
  main_frame: 1 << 11,
  /** A rule without a type blocks a page only where it names the page's whole host. */
  pageByHost: 1 << 12,
  popup: 1 << 13,
  inlineScript: 1 << 14,
  inlineFont: 1 << 15,
  genericHide: 1 << 16,
  specificHide: 1 << 17,
} as const;

/** All that a page can load. */
export const PAGE_PARTS = TYPE.main_frame - 1;
export const DOCUMENTS = TYPE.main_frame | TYPE.sub_frame;
export const HIDING = TYPE.genericHide | TYPE.specificHide;

export type ModifierKind = 'redirect' | 'removeparam' | 'csp' | 'permissions' | 'replace' | 'urlskip' | 'uritransform';

/** What a rule does in place of blocking. An exception with no value lifts all rules of the kind. */
export interface Modifier {
  readonly kind: ModifierKind;
  readonly value: string;
}

/** A rule about requests as plain data, which is stored as JSON. */
export interface NetworkRule {
  /** In lower-case ASCII with its anchors, and empty for every URL; or the source of a regular expression. */
  pattern: string;
  /** Set for a regular expression. */
  regexFlags?: string;
  types: number;
  /** The types that it names after "~", which `types` already lacks. */
  negatedTypes?: number;
  isException?: boolean;
  isImportant?: boolean;
  /** By registered domain. */
  isThirdParty?: boolean;
  /** By host name. */
  isOtherHost?: boolean;
  /** Sorted names, `name.*` or `/expressions/`, each perhaps after "~". */
  from?: string[];
  to?: string[];
  /** In capitals, each perhaps after "~". */
  methods?: string[];
  header?: string;
  address?: string;
  modifier?: Modifier;
}

/** A rule with what is worked out about it when its list is compiled. */
export interface StoredRule extends NetworkRule, ListedRule {
  /** On longer text its regular expressions run under the guard. Missing where it has none. */
  safeLength?: number;
  /** Lower-case text that every URL holds which its regular expression matches. */
  literal?: string;
  blocksTunnels?: boolean;
}
