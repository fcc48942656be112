/** The text of the match and of each group, laid out as `Matcher.slotOf` says. */
export type Match = readonly (string | undefined)[] & { readonly index: number };

/** A pattern ready to run, on V8's engine or on the interpreter. */
export interface Matcher {
  /** The first match that starts at `from` or later. */
  search(subject: string, from: number): Match | null;
  /** The match that starts exactly at `position`. */
  matchAt(subject: string, position: number): Match | null;
  /** Where in a match the text of a PCRE group is. */
  slotOf(group: number): number;
}

export function endOf(match: Match): number {
  return match.index + (match[0]?.length ?? 0);
}
