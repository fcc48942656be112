import { trimBytes } from '../text/bytes.ts';
import { ParseError } from './diagnostics.ts';

/** One action or alias of a list such as `+block{Ads} -filter fragile`. */
export interface ActionToken {
  /** The name as written, with its sign if it has one. */
  readonly word: string;
  readonly parameter?: string;
}

function findParameterEnd(list: string, from: number): number {
  let at = list.indexOf('}', from);
  while (at >= 0 && list[at - 1] === '\\') at = list.indexOf('}', at + 1);
  return at;
}

export function parseActionList(list: string): ActionToken[] {
  const tokens: ActionToken[] = [];
  const nextWord = /[ \t]*([^ \t{}]*)/y;
  for (let at = 0; at < list.length; ) {
    nextWord.lastIndex = at;
    const word = nextWord.exec(list)?.[1] ?? '';
    at = nextWord.lastIndex;
    if (list[at] === '}') throw new ParseError('"}" has no "{" before it', { near: `${word}}` });
    if (list[at] !== '{') {
      if (word !== '') tokens.push({ word });
      continue;
    }
    if (word === '') throw new ParseError('"{" must follow the name of an action, with no space between them');
    const end = findParameterEnd(list, at + 1);
    if (end < 0) {
      throw new ParseError(`the parameter of "${word}" or the section lacks its closing "}"`, { near: word });
    }
    tokens.push({ word, parameter: trimBytes(list.slice(at + 1, end)).replaceAll('\\}', '}') });
    at = end + 1;
  }
  return tokens;
}

/** The actions of a section's heading, given with its braces. */
export function parseSectionHeading(content: string): ActionToken[] {
  if (!content.endsWith('}')) {
    throw new ParseError('the section heading does not end with "}"; end a line with "\\" to continue it');
  }
  return parseActionList(content.slice(1, -1));
}

/** A line of `{{alias}}`: `name = actions`. */
export function parseAliasLine(content: string): { name: string; tokens: ActionToken[] } {
  const equals = content.indexOf('=');
  const name = trimBytes(content.slice(0, Math.max(0, equals)));
  const list = trimBytes(content.slice(equals + 1));
  if (name === '' || list === '') throw new ParseError('an alias is written "name = actions"');
  return { name, tokens: parseActionList(list) };
}

/** The token as it must stand in a file to be read back the same. */
export function printActionToken({ word, parameter }: ActionToken): string {
  if (parameter === undefined) return word.replaceAll('#', '\\#');
  // Without the space, a final backslash would escape the closing brace.
  const padding = parameter.endsWith('\\') ? ' ' : '';
  return `${word}{${parameter.replaceAll('}', '\\}')}${padding}}`.replaceAll('#', '\\#');
}
