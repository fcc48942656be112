import type { Rule } from './actions-compiler.ts';

/** A value that a list's rule gives. */
export interface Listed<Value> {
  readonly value: Value;
  readonly rule: Rule;
}

/** What the lists want done with one request, beyond `+block`. */
export interface ListTreatment {
  /** The name of what is sent in place of a blocked request. */
  standIn?: Listed<string>;
  /** Where the request goes instead. `note` says why, and only a `skip` leaves the site's own address unasked. */
  address?: Listed<string> & { readonly note: string; readonly isSkip: boolean };
  /** Headers that are added to the response. */
  policies?: readonly Listed<readonly [name: string, value: string]>[];
  /** Jobs for the response's body. */
  replacements?: readonly Listed<string>[];
  /** Adds `+block` where a rule about the response's headers or the site's address matches. */
  judgeResponse?: (headers: { get(lowerName: string): string | undefined }, address: string | undefined) => void;
}
