import { RegexError } from './error.ts';
import { endOf, type Match, type Matcher } from './matcher.ts';

/** Plain text, the number of a group, or the subject on one side of the match. */
export type ReplacementPart = string | number | { readonly side: 'before' | 'after' };

const TOKEN = /\\x([\dA-Fa-f]{2})|\\(.?)|\$(\d+|[&+`'])|[^\\$]+|\$/gs;
const CONTROL_CHARACTERS = new Map(
  Object.entries({ t: '\t', n: '\n', r: '\r', f: '\f', a: '\x07', e: '\x1b', 0: '\0' }),
);

export function parseReplacement(text: string, groupCount: number): ReplacementPart[] {
  const parts: ReplacementPart[] = [];
  for (const [token, hex, escaped, reference] of text.matchAll(TOKEN)) {
    let part: ReplacementPart = token;
    if (hex !== undefined) part = String.fromCharCode(Number.parseInt(hex, 16));
    else if (escaped !== undefined) part = CONTROL_CHARACTERS.get(escaped) ?? escaped;
    else if (reference !== undefined) part = referenceTo(reference, groupCount);
    const previous = parts.at(-1);
    if (typeof part === 'string' && typeof previous === 'string') parts[parts.length - 1] = previous + part;
    else parts.push(part);
  }
  return parts;
}

function referenceTo(name: string, groupCount: number): ReplacementPart {
  switch (name) {
    case '&':
      return 0;
    case '+':
      return groupCount;
    case '`':
      return { side: 'before' };
    case "'":
      return { side: 'after' };
    default:
      if (Number(name) > groupCount) {
        throw new RegexError(`the replacement names "$${name}", but there is no such group`);
      }
      return Number(name);
  }
}

/** The text that takes the place of a match. */
export function expand(parts: readonly ReplacementPart[], match: Match, matcher: Matcher, subject: string): string {
  let text = '';
  for (const part of parts) {
    if (typeof part === 'string') text += part;
    else if (typeof part === 'number') text += match[matcher.slotOf(part)] ?? '';
    else text += part.side === 'before' ? subject.slice(0, match.index) : subject.slice(endOf(match));
  }
  return text;
}
