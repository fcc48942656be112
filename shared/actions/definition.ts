import type { FilterKind } from '../syntax/filter-file.ts';

/** boolean: on or off. parameter: on with one value, the last match winning. multi: on with a list of values. */
type ActionKind = 'boolean' | 'parameter' | 'multi';

export const ACTION_GROUPS = [
  'Blocking',
  'Redirects',
  'Cookies',
  'Request headers',
  'Response headers',
  'Content',
  'Tags',
  'Connections',
] as const;

type ActionGroup = (typeof ACTION_GROUPS)[number];

export interface ParameterDefinition {
  readonly label: string;
  readonly example: string;
  /** Values with a meaning of their own, and that meaning. */
  readonly keywords?: Readonly<Record<string, string>>;
  /** What other values must look like. Where absent, any text will do unless `keywordsOnly` is set. */
  readonly format?: 'integer' | 'ports' | 'url' | 'url-or-job' | 'route' | 'header';
  readonly keywordsOnly?: boolean;
  /** The value names a filter of this kind. */
  readonly filterKind?: FilterKind;
  /** The action may be enabled without a value. */
  readonly optional?: boolean;
}

export interface ActionDefinition {
  readonly kind: ActionKind;
  readonly group: ActionGroup;
  /** What it does, in plain words. */
  readonly help: string;
  /** How likely it is to break a site or to harm the user, and how. */
  readonly risk: { readonly level: 'low' | 'medium' | 'high'; readonly note: string };
  readonly parameter?: ParameterDefinition;
  /** Today's Privoxy no longer has it; files written for 3.0.6 do. */
  readonly legacy?: boolean;
}
