// Cuts a selector at its functional pseudo-classes. A CSS parser cannot, since operators take text that is no CSS.
import { refuse } from '../../unusable-rule.ts';

export interface Call {
  /** In lower case, without the colon. */
  readonly name: string;
  readonly argument: string;
}

/** Text without any call, or a call. */
export type Piece = string | Call;

const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const LANDMARK = new RegExp(String.raw`\\.|${STRING}|::|:([\w-]+)\(|,`, 'gs');
const BRACKET_OUTSIDE_STRINGS = new RegExp(String.raw`\\.|${STRING}|[()]`, 'gs');
const ANY_BRACKET = /\\.|[()]/gs;

function findCloser(text: string, from: number, brackets: RegExp): number | undefined {
  let depth = 1;
  for (const { 0: found, index } of text.slice(from).matchAll(brackets)) {
    if (found === '(') depth++;
    else if (found === ')' && --depth === 0) return from + index;
  }
  return undefined;
}

/** The members of a selector list, each as its pieces. */
export function scan(selector: string): Piece[][] {
  const landmarks = new RegExp(LANDMARK);
  let member: Piece[] = [];
  const members = [member];
  let at = 0;
  for (let found = landmarks.exec(selector); found; found = landmarks.exec(selector)) {
    const [landmark, name] = found;
    if (landmark !== ',' && name === undefined) continue;
    member.push(selector.slice(at, found.index));
    at = landmarks.lastIndex;
    if (name === undefined) {
      member = [];
      members.push(member);
      continue;
    }
    // The quotes in a regular expression need not pair up.
    const end = findCloser(selector, at, BRACKET_OUTSIDE_STRINGS) ?? findCloser(selector, at, ANY_BRACKET);
    if (end === undefined) refuse('a bracket is not closed');
    member.push({ name: name.toLowerCase(), argument: selector.slice(at, end) });
    at = end + 1;
    landmarks.lastIndex = at;
  }
  member.push(selector.slice(at));
  return members;
}
