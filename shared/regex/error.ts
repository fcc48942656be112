/** A pattern or job that cannot be used. The message is the plain cause; the caller adds file and line. */
export class RegexError extends Error {
  override readonly name = 'RegexError';
}

export function unsupported(construct: string, text: string): RegexError {
  return new RegexError(`${construct} "${text}" is not supported`);
}
