// The `forward*` lines of a main configuration that loads. The edits throw EditError.

import type { ShownRoute } from '../../../api/settings.ts';
import { parseUrlPattern } from '../../../rules/pattern.ts';
import { findPatternMistake } from '../../../rules/pattern-mistakes.ts';
import { bytesToText, textToBytes } from '../../../text/bytes.ts';
import { ParseError } from '../../diagnostics.ts';
import { type Hop, parseRoute, type Route } from '../../route.ts';
import { EditError } from '../raw-lines.ts';
import { type ConfigLine, insertLines, linesNamed, replaceLines, requireOneWord, rewriteLine } from './config-lines.ts';
import { routeWords } from './typed-route.ts';
import { ROUTE_DIRECTIVES } from './writable.ts';

const ALL_SITES = '/';

export interface RouteLine extends ConfigLine {
  readonly pattern: string;
  readonly route: Route;
}

function routeLines(text: string): RouteLine[] {
  return linesNamed(text, ROUTE_DIRECTIVES).map((line) => {
    const [pattern = '', ...hops] = line.words;
    return { ...line, pattern, route: parseRoute(line.name, hops) };
  });
}

export function routeAt(text: string, number: number): RouteLine {
  const found = routeLines(text).find((line) => line.number === number);
  if (!found) throw new EditError(`There is no route in line ${number}.`);
  return found;
}

function showHop({ host, port, credentials }: Hop): NonNullable<ShownRoute['parent']> {
  return { host, port, user: credentials && bytesToText(credentials.user), hasPassword: !!credentials?.password };
}

export function showRoutes(text: string): ShownRoute[] {
  const lines = routeLines(text);
  const lastLineOf = new Map(lines.map(({ pattern, number }) => [pattern, number]));
  return lines.map(({ number, pattern, route: { socks, parent } }) => ({
    line: number,
    pattern: bytesToText(pattern),
    socks: socks && { protocol: socks.protocol, ...showHop(socks) },
    parent: parent && showHop(parent),
    isOverruled: [pattern, ALL_SITES].some((each) => (lastLineOf.get(each) ?? 0) > number),
  }));
}

export function describeSites(pattern: string): string {
  return pattern === ALL_SITES ? 'all sites' : bytesToText(pattern);
}

function findFault(pattern: string): string | undefined {
  try {
    parseUrlPattern(pattern);
    return findPatternMistake(pattern)?.message;
  } catch (error) {
    if (error instanceof ParseError) return error.message;
    throw error;
  }
}

/** The file would load with one that matches nothing, and its sites would quietly go another way. */
export function readPattern(typed: string): string {
  requireOneWord(typed, 'A pattern');
  if (typed === '') throw new EditError('The pattern is missing. For all sites, write "/".');
  const pattern = textToBytes(typed);
  const fault = findFault(pattern);
  if (fault !== undefined) throw new EditError(`"${typed}": ${bytesToText(fault)}.`);
  return pattern;
}

/** The last match wins, so a route for all sites goes before those for patterns that are in use. */
export function addRoute(text: string, patterns: readonly string[], route: Route): string {
  const lines = routeLines(text);
  const added = patterns.map((pattern) => routeWords(pattern, route));
  if (!patterns.includes(ALL_SITES)) return insertLines(text, { after: lines.at(-1) }, added);
  const overruled = lines.findLast(({ pattern }) => pattern === ALL_SITES);
  return insertLines(text, overruled ? { after: overruled } : { before: lines[0] }, added);
}

export function replaceRoute(text: string, line: RouteLine, typedPattern: string, route: Route): string {
  // The file may spell it in another encoding.
  const pattern = typedPattern === bytesToText(line.pattern) ? line.pattern : readPattern(typedPattern);
  return rewriteLine(text, line, routeWords(pattern, route));
}

export function swapRoute(text: string, line: RouteLine, to: 'up' | 'down'): string {
  const lines = routeLines(text);
  const other = lines[lines.findIndex(({ number }) => number === line.number) + (to === 'up' ? -1 : 1)];
  if (!other) return text;
  const swapped = new Map([
    [line.number, other.raw],
    [other.number, line.raw],
  ]);
  return replaceLines(text, swapped);
}
