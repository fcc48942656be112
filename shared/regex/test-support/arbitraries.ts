import fc from 'fast-check';

export const SEEDED = { seed: 20_240_611, numRuns: 500 };

export function textOf(pieces: readonly string[], maxPieces: number): fc.Arbitrary<string> {
  return fc.array(fc.constantFrom(...pieces), { maxLength: maxPieces, size: 'max' }).map((parts) => parts.join(''));
}

const ATOMS = ['a', 'b', 'A', 'ab', 'abca', '<a', '>', '.', '\\s', '\\w', '[ab]', '[^>]', '\\n', '\xe0', '\xc0', '\\1'];
const ASSERTIONS = ['^', '$', '\\b', '\\z', '(?i)', '(?-i)', '(*PRUNE)', '(?<=a)', '(?<!b|ca)'];
const QUANTIFIERS = ['', '', '', '', '*', '+', '?', '*?', '+?', '??', '*+', '{2}', '{0,2}'];
const OPENERS = ['(', '(', '(?:', '(?>', '(?=', '(?!'];

function patternOfDepth(depth: number): fc.Arbitrary<string> {
  const plain = fc.constantFrom(...ATOMS);
  const group = () =>
    fc.tuple(fc.constantFrom(...OPENERS), patternOfDepth(depth - 1)).map(([opener, body]) => `${opener}${body})`);
  const atom = depth === 0 ? plain : fc.oneof({ arbitrary: plain, weight: 2 }, { arbitrary: group(), weight: 1 });
  const repeated = fc.tuple(atom, fc.constantFrom(...QUANTIFIERS)).map((parts) => parts.join(''));
  const item = fc.oneof({ arbitrary: repeated, weight: 8 }, { arbitrary: fc.constantFrom(...ASSERTIONS), weight: 1 });
  const sequence = fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => items.join(''));
  return fc.array(sequence, { minLength: 1, maxLength: 2 }).map((branches) => branches.join('|'));
}

/** Valid patterns over a small alphabet, so that `subjects` often match them. */
export const patterns = patternOfDepth(2).map((source) => (source.includes('\\1') ? `(a|B)?${source}` : source));
export const subjects = textOf(['a', 'a', 'b', 'c', 'A', 'B', 'abca', '<a', '>', ' ', '\n', '\r', '\xe0', '\xc0'], 5);
export const optionLetters = fc.subarray([...'imsU']).map((letters) => letters.join(''));

/** Mostly invalid: pieces of syntax and arbitrary bytes in any order. */
export const noise = fc
  .array(
    fc.oneof(
      fc.constantFrom(...'()[]{}|\\^$.*+?-,:<>=!#/1xQEgkpc', '(?', '(*', '[:', '{2,', '\\x{', '(?<a>', '(?<='),
      fc.nat(255).map((byte) => String.fromCharCode(byte)),
    ),
    { maxLength: 16 },
  )
  .map((parts) => parts.join(''));

/** The text in pieces, cut at any numbers. Some pieces may be empty. */
export function splitAt(text: string, cuts: readonly number[]): string[] {
  const edges = [0, ...cuts.map((cut) => cut % (text.length + 1)).sort((a, b) => a - b), text.length];
  return edges.slice(1).map((end, index) => text.slice(edges[index], end));
}
