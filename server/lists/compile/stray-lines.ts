// Lists are full of dividers, headings and comments in other languages' styles. Read as patterns, they block the web.

import type { SkipReason } from '../unusable-rule.ts';

const HAS_OPTIONS = /\$~?[\w-]/;
/** Nearly every address holds some of these. */
const COMMON_WORDS = /\b(https?|www|com|net|org)\b/gi;
const LETTER = /[\p{L}\p{N}]/u;
/** Without Adblock's header or comments, a stray word must not block every URL that contains it. */
const ADBLOCK_SYNTAX = /^(@@|\||https?:\/\/|[^:]*[/*^$])|\.[a-z]+$/;
const FOREIGN_COMMENT = /^(\/\/|;|\/\*(?!\/)|\*+\s)|\*\/$|^\*\*.*\*\*$/;

/** Whether a pattern says nothing that sets some sites apart from the rest. */
export function isTooBroad(pattern: string): boolean {
  return !LETTER.test(pattern.replace(COMMON_WORDS, '')) || pattern.replaceAll('*', '').length < 2;
}

export const TOO_BROAD = 'it would match nearly every address';

/** Why a line must not be taken for a rule about requests. */
export function findStrayText(text: string, isAdblock: boolean): SkipReason | undefined {
  if (HAS_OPTIONS.test(text)) return undefined;
  // "|http://" is broad on purpose.
  const isAnchored = /^(@@)?\|+\w/.test(text);
  if (!isAnchored && isTooBroad(text)) return TOO_BROAD;
  const isRule = isAdblock || isAnchored || (ADBLOCK_SYNTAX.test(text) && !FOREIGN_COMMENT.test(text));
  return isRule ? undefined : 'it is neither a host name nor a rule';
}
