import { diffArrays } from 'diff';
import { trimBytes } from '../../text/bytes.ts';
import { type ActionToken, parseActionList, printActionToken } from '../action-list.ts';
import { EditError, type Place, physicalLineAt, placesOf, replacePlaces, requireOneLine } from './raw-lines.ts';

const TOKEN = /[^ \t{}]+(?:\{.*?(?<!\\)\})?/gs;

/** The token as it goes into a file. Throws EditError where it would be read back as anything else. */
export function printSafely({ word, parameter }: ActionToken): string {
  requireOneLine(word + (parameter ?? ''), 'An action');
  if (!/^[^ \t{}]+$/.test(word) || word.endsWith('\\')) throw new EditError('That is not the name of an action.');
  return printActionToken({ word, parameter: parameter && trimBytes(parameter) });
}

interface Listing {
  /** The "{" or "=" that the list follows. */
  readonly opener: Place;
  readonly tokens: readonly { readonly token: ActionToken; readonly places: readonly Place[] }[];
}

function readListing(raw: string): Listing {
  const places = placesOf(raw);
  const isHeading = places[0]?.character === '{';
  const openerAt = isHeading ? 0 : places.findIndex(({ character }) => character === '=');
  const opener = places[openerAt];
  if (!opener) throw new EditError('This line lists no actions.');
  const list = places.slice(openerAt + 1, isHeading ? -1 : undefined);
  const written = list.map(({ character }) => character).join('');
  const tokens = [...written.matchAll(TOKEN)].flatMap(({ 0: text, index }) =>
    parseActionList(text).map((token) => ({ token, places: list.slice(index, index + text.length) })),
  );
  return { opener, tokens };
}

/** Whether a word that ends at this offset stays apart from what follows. A continuation alone joins them. */
function isGapAt(raw: string, at: number): boolean {
  return /^(?:\\(?:\r\n|\r(?!\n)|\n))*(?:[ \t}\r\n]|$)/.test(raw.slice(at));
}

/** A line that holds nothing else goes with the token. */
function removeToken(raw: string, places: readonly Place[]): string {
  const at = places[0]?.start ?? 0;
  const without = replacePlaces(raw, places, '');
  const { start, end, next } = physicalLineAt(without, at);
  if (/^[ \t]*\\$/.test(without.slice(start, end))) return without.slice(0, start) + without.slice(next);
  // Only one gap is closed, so that the neighbours stay apart.
  if (without[at - 1] === ' ' && isGapAt(without, at)) return without.slice(0, at - 1) + without.slice(at);
  const isBetweenGaps = /[\t{]/.test(without.charAt(at - 1)) && /[ \t]/.test(without.charAt(at));
  return isBetweenGaps ? without.slice(0, at) + without.slice(at + 1) : without;
}

/** In a heading with an action a line, the new one gets a line of its own. */
function insertToken(raw: string, after: number, printed: string): string {
  const { start, end, next } = physicalLineAt(raw, after);
  const endsContinuedLine = /^[ \t]+(#.*)?\\$/s.test(raw.slice(after, end)) && next > end;
  if (endsContinuedLine) {
    const indent = /^[ \t]*/.exec(raw.slice(start))?.[0] ?? '';
    return `${raw.slice(0, next)}${indent}${printed} \\${raw.slice(end, next)}${raw.slice(next)}`;
  }
  const hasGap = isGapAt(raw, after);
  // A heading that has no space after its brace gets none.
  const lead = raw[after - 1] === '{' && !hasGap ? '' : ' ';
  return raw.slice(0, after) + lead + printed + (hasGap ? '' : ' ') + raw.slice(after);
}

/** Replaces the token at `index`, removes it (no `printed`), or puts one in front of it (`isNew`). */
function editToken(raw: string, index: number, printed: string | undefined, isNew: boolean): string {
  const { opener, tokens } = readListing(raw);
  if (isNew) return insertToken(raw, (tokens[index - 1]?.places.at(-1) ?? opener).end, printed ?? '');
  const places = tokens[index]?.places ?? [];
  if (printed === undefined) return removeToken(raw, places);
  // A word needs a gap after it, where a closing brace needed none.
  const gap = isGapAt(raw, places.at(-1)?.end ?? 0) ? '' : ' ';
  return replacePlaces(raw, places, printed + gap);
}

/**
 * A section's heading or an alias's line with another list of actions. Words that stay are not touched, so their
 * spelling, the layout and the comments between them survive.
 */
export function rewriteTokens(raw: string, wanted: readonly ActionToken[]): string {
  const before = readListing(raw).tokens.map(({ token }) => printActionToken(token));
  const changes = diffArrays(before, wanted.map(printSafely));
  let result = raw;
  let index = 0;
  let obsolete = 0;
  const removeObsolete = (): void => {
    for (; obsolete > 0; obsolete--) result = editToken(result, index, undefined, false);
  };
  for (const { added, removed, value } of changes) {
    if (removed) {
      obsolete += value.length;
    } else if (added) {
      for (const printed of value) {
        result = editToken(result, index++, printed, obsolete === 0);
        obsolete = Math.max(0, obsolete - 1);
      }
    } else {
      removeObsolete();
      index += value.length;
    }
  }
  removeObsolete();
  return result;
}
