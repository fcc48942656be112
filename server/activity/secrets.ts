// Cookie and authorization values are dropped as a request is recorded, so nothing later can store or show them.
import type { Header } from '../http/headers.ts';

export const HIDDEN = '(hidden)';

const SECRET_NAME = /^(set-)?cookie2?$|^(proxy-)?authorization$/i;
const QUOTED_SECRET = /(cookie2?|authorization): .*/is;

/** The last letter rules out most headers, which saves the regular expression on the request path. */
function isSecret([name]: Header): boolean {
  const last = name[name.length - 1];
  const mayBe = last === 'e' || last === 'n' || last === 'E' || last === 'N' || last === '2';
  return mayBe && SECRET_NAME.test(name);
}

export function withoutSecrets(headers: readonly Header[]): readonly Header[] {
  if (!headers.some(isSecret)) return headers;
  return headers.map((header) => (isSecret(header) ? [header[0], HIDDEN] : header));
}

/** A failure may quote the header that caused it. */
export function withoutQuotedSecrets(message: string): string {
  return message.replace(QUOTED_SECRET, `$1: ${HIDDEN}`);
}
