// Cookie and authorization values are dropped as a request is recorded, so nothing later can store or show them.
import type { Header } from '../http/headers.ts';

export const HIDDEN = '(hidden)';

const SECRET_NAME = /^(set-)?cookie2?$|^(proxy-)?authorization$/i;
const QUOTED_SECRET = /(cookie2?|authorization): .*/is;

const SHORTEST_SECRET = 'cookie'.length;
const LOWER_CASE_BIT = 0x20;

function hasFromEnd(name: string, distance: number, letter: string): boolean {
  return (name.charCodeAt(name.length - distance) | LOWER_CASE_BIT) === letter.charCodeAt(0);
}

/** One rare letter in its place rules out nearly all headers, which keeps the regular expression off the request path. */
function isSecret(header: Header): boolean {
  const name = header[0];
  if (name.length < SHORTEST_SECRET) return false;
  return (hasFromEnd(name, 3, 'k') || hasFromEnd(name, 4, 'k') || hasFromEnd(name, 6, 'z')) && SECRET_NAME.test(name);
}

export function withoutSecrets(headers: readonly Header[]): readonly Header[] {
  if (!headers.some(isSecret)) return headers;
  return headers.map((header) => (isSecret(header) ? [header[0], HIDDEN] : header));
}

/** A failure may quote the header that caused it. */
export function withoutQuotedSecrets(message: string): string {
  return message.replace(QUOTED_SECRET, `$1: ${HIDDEN}`);
}
