/** What lies between the plain text of a converted blocklist's patterns. Only adblock2privoxy writes `(*PRUNE)`. */
const GAPS = [
  // Any folders: `(.*/)?` after a slash, or `(?:(*PRUNE).*?/)?`. Either way a slash precedes what follows.
  /(?<=\/)\((?:\?:)?\.\*\??\/\)\?|\(\?:\(\*PRUNE\)\.\*\?\/\)\?/,
  /(?:\(\*PRUNE\))?\.(?:\*\??)?/,
  // A separator, such as `[^\w%.-]`.
  /\[\^\\w[%./_]*-?\]/,
];
const GAP = GAPS.map(({ source }) => source).join('|');
const PLAIN = /[ -#%-',\-/->@-Z_-z~]|\\[ -/:-@[-`{-~]/;
const SIMPLE_PATTERN = new RegExp(`^\\^?(?:${PLAIN.source}|${GAP})*\\$?$`);
const GAP_OR_ANCHOR = new RegExp(`${GAP}|[$^]`, 'y');
const SPECIAL = /[\\^$.([]/g;
const MAX_SIMPLE_LENGTH = 500;

/**
 * Whether a pattern is only ASCII text and wildcards between optional anchors, as nearly all of a converted
 * blocklist is. Such a pattern is valid, so it need not be parsed until a subject reaches it.
 */
export function isSimplePattern(source: string): boolean {
  return source.length <= MAX_SIMPLE_LENGTH && SIMPLE_PATTERN.test(source);
}

/** The required literals of a simple pattern: the text between its gaps. */
export function simpleLiterals(source: string): string[][] {
  const text = source.toLowerCase();
  const literals: string[][] = [];
  let literal = '';
  let start = 0;
  SPECIAL.lastIndex = 0;
  while (SPECIAL.test(source)) {
    const at = SPECIAL.lastIndex - 1;
    literal += text.slice(start, at);
    if (source[at] === '\\') {
      start = at + 1;
      SPECIAL.lastIndex = at + 2;
      continue;
    }
    if (literal !== '') literals.push([literal]);
    GAP_OR_ANCHOR.lastIndex = at;
    GAP_OR_ANCHOR.test(source);
    start = GAP_OR_ANCHOR.lastIndex;
    SPECIAL.lastIndex = start;
    literal = source.endsWith('/)?', start) ? '/' : '';
  }
  literal += text.slice(start);
  if (literal !== '') literals.push([literal]);
  return literals;
}
