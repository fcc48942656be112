import { type ByteSet, bytesMatching, complement, DIGITS, WHITE_SPACE, WORD_BYTES } from './byte-set.ts';
import { RegexError, unsupported } from './error.ts';
import type { Scanner } from './scanner.ts';

export const VERTICAL_SPACE = bytesMatching(/[\n-\r\x85]/);

const SHORTHANDS = new Map<string, ByteSet>(
  Object.entries({
    d: DIGITS,
    s: WHITE_SPACE,
    w: WORD_BYTES,
    h: bytesMatching(/[\t \xa0]/),
    v: VERTICAL_SPACE,
  }).flatMap(([letter, set]) => [
    [letter, set],
    [letter.toUpperCase(), complement(set)],
  ]),
);
const CONTROL_BYTES = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, f: 12, r: 13, e: 27 }));

/** Reads what follows a backslash and means the same inside and outside a class: one byte, or a set of them. */
export function readEscape(scanner: Scanner): number | ByteSet {
  if (scanner.done) throw new RegexError('the pattern ends in a backslash');
  const octal = scanner.match(/[0-7]{1,3}/y);
  if (octal) return byteOf(octal[0], 8);
  const letter = scanner.next();
  switch (letter) {
    case 'x':
      return byteOf(scanner.peek() === '{' ? readBraced(scanner, /\{([\da-f]+)\}/iy) : readHexPair(scanner), 16);
    case 'o':
      return byteOf(readBraced(scanner, /\{([0-7]+)\}/y), 8);
    case 'c':
      return readControl(scanner);
    case 'p':
      return readProperty(scanner);
    case 'P':
      return complement(readProperty(scanner));
    case 'l':
    case 'L':
    case 'u':
    case 'U':
    case 'N':
      throw unsupported('the escape', `\\${letter}`);
    default:
      return SHORTHANDS.get(letter) ?? CONTROL_BYTES.get(letter) ?? letter.charCodeAt(0);
  }
}

function byteOf(digits: string, radix: number): number {
  const value = Number.parseInt(digits, radix);
  if (value > 0xff) throw new RegexError(`the character code "${digits}" is larger than a byte`);
  return value;
}

function readHexPair(scanner: Scanner): string {
  return scanner.match(/[\da-f]{1,2}/iy)?.[0] ?? '0';
}

function readBraced(scanner: Scanner, expression: RegExp): string {
  const digits = scanner.match(expression)?.[1];
  if (digits === undefined) throw new RegexError('a character code in braces is malformed');
  return digits;
}

function readControl(scanner: Scanner): number {
  const character = scanner.next();
  if (character === '' || character > '\x7f') throw new RegexError('"\\c" must be followed by an ASCII character');
  return character.toUpperCase().charCodeAt(0) ^ 0x40;
}

const properties = new Map<string, ByteSet>();

/** A Unicode general category, for which PCRE reads each byte as its Latin-1 character. */
function readProperty(scanner: Scanner): ByteSet {
  const [text = '', negation, braced, bare] = scanner.match(/\{(\^?)([^}]{0,32})\}|(.)/y) ?? [];
  const name = braced ?? bare ?? '';
  if (!/^(C[cfnos]?|L[lmotu]?|M[cen]?|N[dlo]?|P[cdefios]?|S[ckmo]?|Z[lps]?|Any)$/.test(name)) {
    throw unsupported('the Unicode property', `\\p${text}`);
  }
  const set = properties.get(name) ?? bytesMatching(new RegExp(`\\p{${name}}`, 'u'));
  properties.set(name, set);
  return negation ? complement(set) : set;
}
