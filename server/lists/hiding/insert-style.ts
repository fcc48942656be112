// Pages are bytes here. Every pattern also ends at the end of the text, so that none has to backtrack.
const COMMENT = '<!--(?:-?>|[^]*?(?:--!?>|$))';
const ATTRIBUTES = String.raw`(?=[\s/>])(?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*>?`;
const BLANK = String.raw`[\t\n\f\r ]+`;
const RAW_TEXT = String.raw`<(script|style|title|noscript)${ATTRIBUTES}[^]*?(?:</\1\s*>|$)`;

/** What may stand in front of the head's content. */
const OPENING = new RegExp(`^\xef\xbb\xbf|${BLANK}|${COMMENT}|<[!?][^>]*>?|<(?:html|head)${ATTRIBUTES}`, 'giy');
const MARKUP = new RegExp(`${COMMENT}|${RAW_TEXT}|</?[a-z][a-z\\d]*${ATTRIBUTES}|[^<]+|<`, 'gi');
const HEAD_CONTENT = new RegExp(String.raw`^(${BLANK}$|<!--|<(meta|title|link|base|script|style|noscript)[\s/>])`, 'i');
const CHARSET_META = /^<meta\s(?:[^>]*\s)?(charset\s*=|http-equiv\s*=\s*["']?content-type)/i;
const POLICY_META = /^<meta\s(?:[^>]*\s)?http-equiv\s*=\s*["']?content-security-policy/i;

/** Browsers look for the charset in this many bytes, and further on only within the head. */
const PRESCAN_BYTES = 1024;
const MAX_HEAD_BYTES = 64 * 1024;

/** Without a byte-order mark, UTF-16 shows in the zero bytes of its ASCII characters. */
export function isUtf16(page: string): boolean {
  return /^(\xff\xfe|\xfe\xff|\0.|.\0)/s.test(page);
}

function openingOf(page: string): string {
  let length = 0;
  for (const [piece] of page.slice(0, MAX_HEAD_BYTES).matchAll(OPENING)) length += piece.length;
  return page.slice(0, length);
}

/** Sites also send fragments and JSON as text/html. */
export function startsAsDocument(page: string): boolean {
  const opening = openingOf(page);
  return /<(!doctype|html|head)/i.test(opening) || /^<(body|meta|title)\b/i.test(page.slice(opening.length));
}

/**
 * Puts a style element early in the head: after the doctype and the charset, which must stay in front, and before any
 * policy in a `<meta>`, which holds only for what follows it. Where those two are the wrong way round, the charset is
 * repeated in front. Undefined where the page has no such place.
 */
export function insertStyle(page: string, css: string): string | undefined {
  const start = openingOf(page).length;
  if (start >= MAX_HEAD_BYTES) return undefined;
  const insert = (at: number, charset = ''): string =>
    `${page.slice(0, at)}${charset}<style>${css}</style>${page.slice(at)}`;
  let isInHead = true;
  let isAfterPolicy = false;
  for (const { 0: piece, index } of page.slice(start, MAX_HEAD_BYTES).matchAll(MARKUP)) {
    if (!isInHead && start + index > PRESCAN_BYTES) break;
    if (CHARSET_META.test(piece) && piece.endsWith('>')) {
      return isInHead && !isAfterPolicy ? insert(start + index + piece.length) : insert(start, piece);
    }
    isInHead &&= HEAD_CONTENT.test(piece);
    isAfterPolicy ||= POLICY_META.test(piece);
  }
  return insert(start);
}
