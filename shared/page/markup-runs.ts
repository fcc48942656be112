// Tells a page's markup from the content of its scripts, styles and text areas, where a changed byte can break a hash.

/** What the scan keeps from one piece of a page to the next. */
export interface MarkupCarry {
  /** The element whose content the piece ended in, or "!--" for a comment; empty in plain markup. */
  within: string;
  /** The end of the piece, where it may be the start of a tag that matters here. */
  held: string;
}

export interface Run {
  readonly text: string;
  readonly isMarkup: boolean;
  /** Markup that is followed by content, so that no match can go on after it. */
  readonly isClosed: boolean;
}

const COMMENT = '!--';
const CONTENT_ELEMENTS = ['script', 'style', 'textarea', 'title', 'xmp'];
const ATTRIBUTES = String.raw`(?:[^>=]+|=\s*"[^"]*"?|=\s*'[^']*'?|=)*`;
/** It matches to the end of the text where the tag is unfinished, and so never backtracks. */
const OPENER = new RegExp(`<(?:(${COMMENT})|(${CONTENT_ELEMENTS.join('|')})(?=[\\s/>])${ATTRIBUTES}(>?))`, 'gi');
const CLOSERS = new Map([
  [COMMENT, /--!?>/g],
  ...CONTENT_ELEMENTS.map((name) => [name, new RegExp(`</${name}(?=[\\s/>])`, 'gi')] as const),
]);
const UNFINISHED_TAG = /<(?:!-?|\/?[a-z]{0,8})$/i;
const UNFINISHED_COMMENT_END = /-(?:-!?)?$/;
const LONGEST_UNFINISHED = '</textarea'.length;

function searchFrom(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

function unfinishedFrom(text: string, from: number, within: string): number {
  const tail = text.slice(Math.max(from, text.length - LONGEST_UNFINISHED));
  const unfinished = (within === COMMENT ? UNFINISHED_COMMENT_END : UNFINISHED_TAG).exec(tail);
  return text.length - (unfinished?.[0].length ?? 0);
}

/** Splits a piece into runs of markup and of content, in turn. Comments count as markup, but open no script. */
export function splitMarkup(piece: string, carry: MarkupCarry, isLast: boolean): Run[] {
  const text = carry.held + piece;
  const runs: Run[] = [];
  let runStart = 0;
  let at = 0;
  let unfinishedOpener: number | undefined;
  const isInMarkup = (): boolean => carry.within === '' || carry.within === COMMENT;
  const endRun = (end: number, isClosed: boolean): void => {
    runs.push({ text: text.slice(runStart, end), isMarkup: isInMarkup(), isClosed });
    runStart = end;
  };
  for (;;) {
    const found = searchFrom(CLOSERS.get(carry.within) ?? OPENER, text, at);
    if (!found) break;
    const [{ length }, comment, element, bracket] = found;
    if (bracket === '') {
      unfinishedOpener = found.index;
      break;
    }
    // The dashes that open a comment can also end it, as in "<!-->".
    at = found.index + (comment ? '<!'.length : length);
    if (element) endRun(at, true);
    else if (!isInMarkup()) endRun(found.index, true);
    carry.within = comment ?? element?.toLowerCase() ?? '';
  }
  const end = isLast ? text.length : (unfinishedOpener ?? unfinishedFrom(text, at, carry.within));
  endRun(end, isLast);
  carry.held = text.slice(end);
  return runs;
}
