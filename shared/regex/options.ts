export interface PcreOptions {
  ignoreCase?: boolean;
  multiline?: boolean;
  dotAll?: boolean;
  extended?: boolean;
  ungreedy?: boolean;
}

const OPTION_LETTERS = new Map<string, keyof PcreOptions>([
  ['i', 'ignoreCase'],
  ['m', 'multiline'],
  ['s', 'dotAll'],
  ['x', 'extended'],
  ['U', 'ungreedy'],
]);

/** A copy of `options` with each of the letters `imsxU` switched on or off. Other letters change nothing. */
export function withOptionLetters(options: PcreOptions, letters: string, value: boolean): PcreOptions {
  const changed = { ...options };
  for (const letter of letters) {
    const name = OPTION_LETTERS.get(letter);
    if (name) changed[name] = value;
  }
  return changed;
}
