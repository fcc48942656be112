import {
  type ByteSet,
  byteRange,
  bytesMatching,
  complement,
  DIGITS,
  LOWER_CASE,
  NO_BYTES,
  UPPER_CASE,
  WHITE_SPACE,
  WORD_BYTES,
  withBothCases,
} from './byte-set.ts';
import { RegexError } from './error.ts';
import { readEscape } from './parse-escape.ts';
import type { Scanner } from './scanner.ts';

const POSIX_CLASSES = new Map<string, ByteSet>(
  Object.entries({
    alnum: UPPER_CASE | LOWER_CASE | DIGITS,
    alpha: UPPER_CASE | LOWER_CASE,
    ascii: byteRange(0, 0x7f),
    blank: bytesMatching(/[\t ]/),
    cntrl: byteRange(0, 0x1f) | byteRange(0x7f, 0x7f),
    digit: DIGITS,
    graph: byteRange(0x21, 0x7e),
    lower: LOWER_CASE,
    print: byteRange(0x20, 0x7e),
    punct: bytesMatching(/[!-/:-@[-`{-~]/),
    space: WHITE_SPACE,
    upper: UPPER_CASE,
    word: WORD_BYTES,
    xdigit: bytesMatching(/[\dA-Fa-f]/),
  }),
);
/** `:name:]` after an opening bracket, or the collating forms with `.` and `=`. */
const POSIX_FORM = /([:.=])(\^?)((?:(?!\[\1)[^\]]){0,32}?)\1\]/y;

/** Reads a character class; the scanner stands after its `[`. */
export function readClass(scanner: Scanner, ignoreCase: boolean): ByteSet {
  const misplaced = scanner.match(POSIX_FORM);
  if (misplaced) throw new RegexError(`the POSIX class "[${misplaced[0]}" must stand inside a character class`);
  const negated = scanner.take('^');
  let set = NO_BYTES;
  scanner.skipQuoteMarks();
  // The first member is read before looking for the end, which makes a leading "]" literal.
  do {
    set |= readRange(scanner, ignoreCase);
    scanner.skipQuoteMarks();
  } while (scanner.quoting || !scanner.take(']'));
  return negated ? complement(set) : set;
}

function readRange(scanner: Scanner, ignoreCase: boolean): ByteSet {
  const first = readMember(scanner, ignoreCase);
  if (typeof first !== 'number') return first;
  scanner.skipQuoteMarks();
  let last = first;
  const hyphen = scanner.position;
  if (!scanner.quoting && scanner.take('-')) {
    scanner.skipQuoteMarks();
    const member = scanner.peek() === ']' && !scanner.quoting ? NO_BYTES : readMember(scanner, ignoreCase);
    // No range ends in a set or with the class, so in [a-\d] and [a-] the hyphen is a member.
    if (typeof member === 'number') last = member;
    else scanner.position = hyphen;
  }
  if (last < first) {
    throw new RegexError(`the range "${String.fromCharCode(first)}-${String.fromCharCode(last)}" is out of order`);
  }
  return ignoreCase ? withBothCases(byteRange(first, last)) : byteRange(first, last);
}

function readMember(scanner: Scanner, ignoreCase: boolean): number | ByteSet {
  if (scanner.done) throw new RegexError('a character class has no closing "]"');
  const character = scanner.next();
  if (scanner.quoting) return character.charCodeAt(0);
  if (character === '\\') return readEscape(scanner);
  const posix = character === '[' && scanner.match(POSIX_FORM);
  if (!posix) return character.charCodeAt(0);
  const [text, mark, negation, name = ''] = posix;
  const named = mark === ':' ? POSIX_CLASSES.get(name) : undefined;
  if (named === undefined) throw new RegexError(`the POSIX class "[${text}" is unknown`);
  const set = ignoreCase ? withBothCases(named) : named;
  return negation ? complement(set) : set;
}
