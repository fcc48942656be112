/** Whether the set that opens at `open` holds the character, and where the glob goes on after it. */
function matchSet(glob: string, open: number, character: string): { matches: boolean; next: number } {
  const close = glob.indexOf(']', open);
  if (close < 0) return { matches: false, next: glob.length };
  let matches = false;
  for (let at = open + 1; at < close && !matches; at++) {
    const isRange = glob[at] === '-' && at > open + 1 && at < close - 1;
    matches = isRange ? glob.charAt(at - 1) <= character && character <= glob.charAt(at + 1) : glob[at] === character;
  }
  return { matches, next: close + 1 };
}

/** Where the glob goes on after matching one character at `at`, or -1 where it does not match. */
function matchOne(glob: string, at: number, character: string): number {
  if (glob[at] !== '[') return glob[at] === '?' || glob[at] === character ? at + 1 : -1;
  const { matches, next } = matchSet(glob, at, character);
  return matches ? next : -1;
}

/** Matches `*`, `?` and `[a-z]`. Only the last `*` is ever retried, so the time is at most the product of the lengths. */
export function matchesGlob(glob: string, text: string): boolean {
  let globAt = 0;
  let textAt = 0;
  let afterStar = -1;
  let starTextAt = 0;
  while (textAt < text.length) {
    if (glob[globAt] === '*') {
      afterStar = ++globAt;
      starTextAt = textAt;
      continue;
    }
    globAt = matchOne(glob, globAt, text.charAt(textAt++));
    if (globAt >= 0) continue;
    if (afterStar < 0) return false;
    globAt = afterStar;
    textAt = ++starTextAt;
  }
  while (glob[globAt] === '*') globAt++;
  return globAt === glob.length;
}

export function isGlob(text: string): boolean {
  return /[*?[]/.test(text);
}

/** The runs of plain characters in a glob; every match contains them all. */
export function literalRuns(glob: string): string[] {
  return glob.split(/\[[^\]]*\]?|[*?]/).filter((run) => run !== '');
}
