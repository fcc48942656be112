/** An expression that matches just this text, in JavaScript's dialect and in PCRE. */
export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
