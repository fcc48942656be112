import type { Needle, Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { execute, type Scope } from './support/natives.ts';
import { matcher, toRegExp } from './support/needle.ts';
import { editResponses } from './support/response.ts';

/** The tags that may follow the cue of an advertising break, in their order. */
const BREAK_TAGS = ['#EXT-X-ASSET:CAID', '#EXT-X-SCTE35:', '#EXT-X-CUE-IN', '#EXT-X-SCTE35:'];

/** How many lines from `start` on belong to an advertisement. */
function unwantedLines(lines: readonly string[], start: number, isUnwanted: (address: unknown) => boolean): number {
  const has = (offset: number, tag: string): boolean => lines[start + offset]?.startsWith(tag) ?? false;
  if (has(0, '#EXT-X-CUE:TYPE="SpliceOut"'))
    return BREAK_TAGS.reduce((count, tag) => count + Number(has(count, tag)), 1);
  if (!has(0, '#EXTINF') || !isUnwanted(lines[start + 1])) return 0;
  return has(2, '#EXT-X-DISCONTINUITY') ? 3 : 2;
}

function withoutSegments(playlist: string, needle: Needle): string {
  const isUnwanted = matcher(needle);
  const lines = playlist.split(/\r\n|\n|\r/);
  const kept: string[] = [];
  for (let index = 0; index < lines.length; ) {
    const count = unwantedLines(lines, index, isUnwanted);
    if (count === 0) kept.push(lines[index] ?? '');
    index += count || 1;
  }
  return kept.length === lines.length ? playlist : kept.join('\n');
}

/** Cuts out each match, from the start of the line in which it begins. */
function withoutMatches(playlist: string, needle: Needle): string {
  const expression = toRegExp(needle);
  let text = playlist;
  for (let found = execute(expression, text); found?.[0]; found = execute(expression, text)) {
    const start = /^[\r\n]/.test(found[0]) ? found.index : text.lastIndexOf('\n', found.index) + 1;
    const before = `${text.slice(0, start).trim()}\n`;
    text = before + text.slice(found.index + found[0].length).trim();
    if (!expression.global) break;
    expression.lastIndex = before.length;
  }
  return text;
}

function prunePlaylist({ request, needle }: Rule<'prune-playlist'>, scope: Scope): void {
  const prune = needle.flags.includes('m') ? withoutMatches : withoutSegments;
  const text = (body: string): string => (/^\s*#EXTM3U/.test(body) ? prune(body, needle) : body);
  editResponses(scope, 'fetch', request, { text });
  editResponses(scope, 'xhr', request, { text });
}

export default withBlankFrames(prunePlaylist);
