/** An escape, a quoted string, a character outside ASCII, or one that needs a closer look. */
const PIECE = /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^ -~]|[\\"'()[\]{}<;@/]/gsu;
const NEEDS_ESCAPE = /\\?([<{}]|[^ -~])|\\./gsu;
const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
]);

function isWellFormed(selector: string): boolean {
  const awaited: string[] = [];
  for (const [piece] of selector.matchAll(PIECE)) {
    const closer = CLOSERS.get(piece);
    if (closer) awaited.push(closer);
    else if (/^[ -~]$/.test(piece) && awaited.pop() !== piece) return false;
  }
  return awaited.length === 0;
}

/**
 * A list's selector in plain ASCII, which reads the same in every charset. It holds no "<" and no brace, so it can
 * neither end the style element nor open a declaration. Undefined where it could run on into the next rule.
 */
export function safeSelector(selector: string): string | undefined {
  if (selector.trim() === '' || /\p{Cc}|url\(/iu.test(selector) || !isWellFormed(selector)) return undefined;
  return selector.replace(NEEDS_ESCAPE, (piece, character: string | undefined) =>
    character === undefined ? piece : `\\${character.codePointAt(0)?.toString(16)} `,
  );
}
