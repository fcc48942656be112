import type { ActionChanges } from '../../actions/changes.ts';
import { type Aliases, interpretToken, mergeChanges } from '../../actions/interpret.ts';
import { findAction } from '../../actions/spellings.ts';
import { type ActionToken, parseAliasLine, parseSectionHeading } from '../action-list.ts';
import { ParseError } from '../diagnostics.ts';
import { asSwitchedOn, markOff, type Outline } from './outline.ts';
import { EditError, joinLines, placesOf, replacePlaces, requireOneLine } from './raw-lines.ts';
import { lineEndNear, rawsOf, splice } from './splice.ts';
import { printSafely, rewriteTokens } from './tokens.ts';

interface Alias {
  readonly name: string;
  readonly tokens: readonly ActionToken[];
}

export interface PlacedAlias extends Alias {
  readonly position: number;
}

function unlessMalformed<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}

/** The words of the heading or alias at a position; undefined where the line is malformed. */
export function tokensAt({ lines }: Outline, position: number): ActionToken[] | undefined {
  const line = lines[position];
  if (!line) return undefined;
  const { content } = asSwitchedOn(line);
  return unlessMalformed(() =>
    content.startsWith('{') ? parseSectionHeading(content) : parseAliasLine(content).tokens,
  );
}

export function listAliases({ aliases, lines }: Outline): PlacedAlias[] {
  return aliases.flatMap((position) => {
    const alias = unlessMalformed(() => parseAliasLine(lines[position]?.content ?? ''));
    return alias ? [{ ...alias, position }] : [];
  });
}

/** What a word does; undefined for one that is unknown or lacks its parameter. */
export function changesOf(token: ActionToken, aliases: Aliases): ActionChanges | undefined {
  return unlessMalformed(() => interpretToken(token, aliases));
}

/** The aliases that a line at this position can use. */
export function aliasesAbove(outline: Outline, position: number): Aliases {
  const known = new Map<string, ActionChanges>();
  for (const { name, tokens } of listAliases(outline).filter((alias) => alias.position < position)) {
    known.set(name.toLowerCase(), mergeChanges(tokens.map((token) => changesOf(token, known) ?? new Map())));
  }
  return known;
}

const isNamed = (word: string, name: string): boolean => word.toLowerCase() === name.toLowerCase();

/** The positions of the headings and aliases that use this definition of the alias. */
function usesOf(outline: Outline, { name, position }: PlacedAlias): number[] {
  const redefined = listAliases(outline).find((other) => other.position > position && isNamed(other.name, name));
  return [...outline.aliases, ...outline.sections.map(({ heading }) => heading)]
    .filter((user) => user > position && user <= (redefined?.position ?? outline.lines.length))
    .filter((user) => tokensAt(outline, user)?.some(({ word }) => isNamed(word, name)));
}

function requireUsable(outline: Outline, { name, tokens }: Alias, earlierName?: string): void {
  if (tokens.length === 0) throw new EditError('An alias needs at least one action.');
  if (name === earlierName) return;
  requireOneLine(name, 'A name');
  if (!/^[^ \t{}=#\\]+$/.test(name)) throw new EditError('An alias needs a name without spaces or any of { } = # \\.');
  if (/^[+-]/.test(name) && findAction(name.slice(1).toLowerCase())) throw new EditError('An action has that name.');
  const isTaken = listAliases(outline).some((other) => isNamed(other.name, name) && other.name !== earlierName);
  if (isTaken) throw new EditError('Another alias has that name.');
}

/** Where a new alias goes: below those that all sections can use, or else above the first section. */
export function placeForAlias({ aliases, aliasHeadings, sections, lines }: Outline): number {
  const first = sections[0];
  const above = [...aliasHeadings, ...aliases].filter((position) => position < (first?.heading ?? lines.length));
  if (above.length > 0) return Math.max(...above) + 1;
  if (!first) return lines.length;
  return first.start === 0 ? first.heading : first.start;
}

export function addAlias(outline: Outline, alias: Alias): string {
  requireUsable(outline, alias);
  const at = placeForAlias(outline);
  const lineEnd = lineEndNear(outline, at - 1);
  const line = `${alias.name} = ${alias.tokens.map(printSafely).join(' ')}${lineEnd}`;
  const hasHeading = outline.aliasHeadings.some((heading) => heading < at);
  return splice(outline, at, at, hasHeading ? [line] : [`{{alias}}${lineEnd}`, line, lineEnd]);
}

/** A new name is also written wherever the alias is used. */
export function setAlias(outline: Outline, current: PlacedAlias, wanted: Alias): string {
  requireUsable(outline, wanted, current.name);
  const raws = rawsOf(outline, 0);
  const raw = rewriteTokens(raws[current.position] ?? '', wanted.tokens);
  if (wanted.name === current.name) return splice(outline, current.position, current.position + 1, [raw]);
  raws[current.position] = replacePlaces(raw, placesOf(raw).slice(0, current.name.length), wanted.name);
  for (const position of usesOf(outline, current)) {
    const line = outline.lines[position];
    if (!line) continue;
    const tokens = (tokensAt(outline, position) ?? []).map((token) =>
      isNamed(token.word, current.name) ? { ...token, word: wanted.name } : token,
    );
    const rewritten = rewriteTokens(asSwitchedOn(line).raw, tokens);
    raws[position] = line.content === '' ? markOff(rewritten) : rewritten;
  }
  return joinLines(raws, outline.lineEnd);
}

export function removeAlias(outline: Outline, alias: PlacedAlias): string {
  const numbers = usesOf(outline, alias).map((position) => outline.lines[position]?.number);
  if (numbers.length > 0) {
    const where = `${numbers.length === 1 ? 'line' : 'lines'} ${numbers.slice(0, 10).join(', ')}`;
    throw new EditError(`This alias is still used on ${where}. Take it out there first.`);
  }
  return splice(outline, alias.position, alias.position + 1, []);
}
