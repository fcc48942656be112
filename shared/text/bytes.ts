// Files, URLs and headers are held as latin1 strings, one character a byte. These convert to and from real text.

const NON_ASCII = /[\u0080-\uffff]/;
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The text that the bytes spell as UTF-8, or undefined where they are not valid UTF-8. */
export function decodeUtf8(bytes: string): string | undefined {
  if (!NON_ASCII.test(bytes)) return bytes;
  const octets = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) {
    const code = bytes.charCodeAt(at);
    if (code > 0xff) return undefined;
    octets[at] = code;
  }
  try {
    return strictUtf8.decode(octets);
  } catch {
    return undefined;
  }
}

/** Bytes as a person should see them: UTF-8 where valid, else Latin-1. */
export function bytesToText(bytes: string): string {
  return decodeUtf8(bytes) ?? bytes;
}

/** The UTF-8 bytes of a text. */
export function textToBytes(text: string): string {
  if (!NON_ASCII.test(text)) return text;
  const octets = new TextEncoder().encode(text);
  const chunkSize = 8192;
  let bytes = '';
  for (let at = 0; at < octets.length; at += chunkSize) {
    bytes += String.fromCharCode(...octets.subarray(at, at + chunkSize));
  }
  return bytes;
}

export function isSpace(code: number): boolean {
  return code === 0x20 || (code >= 0x09 && code <= 0x0d);
}

/** Trims ASCII white space only: `String.trim` also takes byte 0xA0, which cuts a UTF-8 character in two. */
export function trimBytes(bytes: string): string {
  let start = 0;
  let end = bytes.length;
  while (start < end && isSpace(bytes.charCodeAt(start))) start++;
  while (end > start && isSpace(bytes.charCodeAt(end - 1))) end--;
  return bytes.slice(start, end);
}

export function splitWords(bytes: string): string[] {
  return bytes.split(/[ \t]+/).filter((word) => word !== '');
}

/** Splits off the first word; the rest keeps its inner white space. */
export function splitFirstWord(bytes: string): [first: string, rest: string] {
  const gap = bytes.search(/[ \t]/);
  return gap < 0 ? [bytes, ''] : [bytes.slice(0, gap), trimBytes(bytes.slice(gap))];
}
