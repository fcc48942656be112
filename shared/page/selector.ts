/** An escape, a quoted string, a character outside ASCII, or one that needs a closer look. */
const PIECE = /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^ -~]|[\\"'()[\]{}<;@/]/gsu;
const NEEDS_ESCAPE = /\\?([<{}]|[^ -~])|\\./gsu;
const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
]);

const STRING_OR_ESCAPE = /\\(?:[\da-f]{1,6} ?|.)|("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')/gisu;
/** Strings, and escapes that cannot spell a letter. */
const PLAIN_TEXT = /\\\W|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gsu;
/** What could fetch something, or hide from this test that it does. */
const UNSAFE_STYLE = /(?:url|src|image|image-set|expression)\(|\/\s*\/|\/\*|\\/i;

/** `allowed` are the characters of PIECE that may stand alone. */
function isWellFormed(css: string, allowed: string): boolean {
  const awaited: string[] = [];
  for (const [piece] of css.matchAll(PIECE)) {
    const closer = CLOSERS.get(piece);
    if (closer) awaited.push(closer);
    else if (/^[ -~]$/.test(piece) && !allowed.includes(piece) && awaited.pop() !== piece) return false;
  }
  return awaited.length === 0 && css.trim() !== '' && !/\p{Cc}/u.test(css);
}

function toAscii(css: string): string {
  return css.replace(NEEDS_ESCAPE, (piece, character: string | undefined) =>
    character === undefined ? piece : `\\${character.codePointAt(0)?.toString(16)} `,
  );
}

/** With each string emptied and each escape made a letter, so that only its structure is left. */
export function outlineOf(css: string): string {
  return css.replace(STRING_OR_ESCAPE, (_piece, quoted: string | undefined) => (quoted ? '""' : 'x'));
}

/**
 * A list's selector in plain ASCII, which reads the same in every charset. It holds no "<" and no brace, so it can
 * neither end the style element nor open a declaration. Undefined where it could run on into the next rule.
 */
export function safeSelector(selector: string): string | undefined {
  // A browser reads quotes and brackets differently after "url(", however that is spelled.
  const mayHoldUrl = /url\(/i.test(outlineOf(selector)) || /\\[\w\\ ]*\(/.test(selector.replace(PLAIN_TEXT, '_'));
  return isWellFormed(selector, '') && !mayHoldUrl ? toAscii(selector) : undefined;
}

/** The same for what stands between a rule's braces. Undefined also where it could load anything. */
export function safeDeclarations(style: string): string | undefined {
  return isWellFormed(style, ';/') && !UNSAFE_STYLE.test(style) ? toAscii(style) : undefined;
}
