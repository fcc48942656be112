// Reads the start of a page, as bytes. Every pattern also ends at the end of the text, so that none has to backtrack.
const COMMENT = '<!--(?:-?>|[^]*?(?:--!?>|$))';
const ATTRIBUTES = String.raw`(?:[^>=]+|=\s*"[^"]*"?|=\s*'[^']*'?|=)*>?`;
const TITLE = String.raw`<title(?=[\s/>])${ATTRIBUTES}[^]*?(?:</title\s*>|$)`;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const TOKEN = new RegExp(
  String.raw`${BYTE_ORDER_MARK}|[\t\n\f\r ]+|${COMMENT}|<[!?][^>]*>?|${TITLE}|<(?:html|head|meta)(?=[\s/>])${ATTRIBUTES}`,
  'iy',
);
/** What may yet become one of those tokens. */
const TOKEN_START = /^(\xef\xbb?|<[a-z]{0,5})?$/i;
const SAYS_NOTHING = /^(\xef|\s|<!--|<\?)/;
const CHARSET_META = /<meta\s(?:[^>]*?[\s"';])?charset\s*=\s*["']?([\w:.-]+)[\s"'/>;]/i;
const POLICY_META = /^<meta\s(?:[^>]*\s)?http-equiv\s*=\s*["']?content-security-policy/i;
/** Browsers look for the charset in this many bytes, and further on only within the head. */
const PRESCAN_BYTES = 1024;

/** The most that is held back while the start of a page is read. */
export const MAX_OPENING_BYTES = 2 ** 20;

/** `fragment` is markup or prose without the start of a document. Sites also send JSON and binary `data` as HTML. */
export type Opening = 'document' | 'fragment' | 'data';

function tokenAt(text: string, at: number): string | undefined {
  TOKEN.lastIndex = at;
  return TOKEN.exec(text)?.[0];
}

/** What a body starts as. Undefined where that takes more of it. */
export function openingOf(text: string, isWhole: boolean): Opening | undefined {
  let at = 0;
  for (let token = tokenAt(text, at); token && SAYS_NOTHING.test(token); token = tokenAt(text, at)) at += token.length;
  const start = text.slice(at, at + 16);
  if (at >= MAX_OPENING_BYTES) return 'data';
  if (!isWhole && /^(\xef\xbb?|<[!a-z-]{0,8}|[^<])?$/i.test(start)) return undefined;
  if (/^<(!doctype|html|head|body|meta|title)[\s/>]/i.test(start)) return 'document';
  // Without a byte-order mark, UTF-16 shows in the zero bytes of its ASCII characters.
  const isData = /^([[{")\xfe\xff]|.?[^\t-\r -\xff])/s.test(start);
  return isData || start === '' ? 'data' : 'fragment';
}

/** The charset that a `<meta>` near the start declares, as browsers take it, and where that element stands. */
export function findCharset(text: string): { name: string; index: number } | undefined {
  const found = CHARSET_META.exec(
    text.slice(0, PRESCAN_BYTES).replace(new RegExp(COMMENT, 'g'), (comment) => ' '.repeat(comment.length)),
  );
  return found?.[1] ? { name: /^utf-?16/i.test(found[1]) ? 'utf-8' : found[1], index: found.index } : undefined;
}

/**
 * Finds the place for Privet's own elements: before all that runs, and before a policy in a `<meta>`, which holds only
 * for what follows it; but after the doctype and, where nothing else stands in the way, the charset.
 * Where `isFound` is false, the text up to `at` can be passed on, and the search goes on from there.
 */
export function findPlace(text: string, isLast: boolean): { at: number; isFound: boolean } {
  let at = 0;
  for (let token = tokenAt(text, at); token; token = tokenAt(text, at)) {
    const mayGoOn = at + token.length === text.length && !isFinished(token);
    if (token.length > MAX_OPENING_BYTES) return { at, isFound: true };
    if (mayGoOn) return { at, isFound: isLast };
    if (POLICY_META.test(token)) return { at, isFound: true };
    at += token.length;
    if (/^<meta/i.test(token) && CHARSET_META.test(token)) return { at, isFound: true };
  }
  return { at, isFound: isLast || !TOKEN_START.test(text.slice(at, at + 8)) };
}

/** A token is finished where it would not take in a further byte. White space can be passed on in any case. */
function isFinished(token: string): boolean {
  return !token.startsWith('<') || tokenAt(`${token}x`, 0) === token;
}
