/** One line of a list. */
export interface ListedRule {
  /** The position of its list among those compiled. */
  readonly list: number;
  readonly line: number;
  readonly text: string;
}

/** What Privet knows about a network filter. It rides in the filter's `rawLine`, which the engine stores. */
export interface FilterNote extends ListedRule {
  /** On a longer URL it is matched under the regex guard. */
  readonly safeLength: number;
  /** Lower-case text without spaces that every matching URL holds; it may be empty. */
  readonly literal: string;
}

/** Lists see no more of a URL than this, which bounds the time that a match takes. */
export const MAX_URL_LENGTH = 2048;

export function writeNote({ list, line, safeLength, literal, text }: FilterNote): string {
  return `${list} ${line} ${safeLength} ${literal} ${text}`;
}

export function readNote(rawLine = ''): FilterNote {
  const [list, line, safeLength, literal = '', ...words] = rawLine.split(' ');
  return { list: Number(list), line: Number(line), safeLength: Number(safeLength), literal, text: words.join(' ') };
}
