// The text of the rules that one click makes: allow, block, and "leave it alone".

import type { ActionChanges } from '../actions/changes.ts';
import type { QuickChoice, QuickWish } from '../api/quick-rules.ts';
import { isSectionHeading } from '../syntax/actions-file.ts';
import { endLastLine, lineEndOf, scanLines } from '../syntax/lines.ts';
import type { Target } from './target.ts';

/** For a file that has no alias of that name. */
const FRAGILE_ALIAS =
  'fragile = -block -filter -crunch-incoming-cookies -crunch-outgoing-cookies -session-cookies-only -kill-popups ' +
  '-deanimate-gifs -fast-redirects -hide-referrer -crunch-if-none-match -hide-if-modified-since -overwrite-last-modified';

const HOST_NAME = /^[\w-]+(\.[\w-]+)*$/;
const IPV6_ADDRESS = /^[\da-f.]*:[\da-f:.]+$/;

function hostPattern(host: string): string | undefined {
  if (IPV6_ADDRESS.test(host)) return `<${host}>`;
  // A final dot in a pattern would stand for any ending.
  const name = host.replace(/\.$/, '');
  return HOST_NAME.test(name) ? name : undefined;
}

function escapeByte(byte: string): string {
  const isPlain = byte > ' ' && byte <= '~' && byte !== '#';
  return isPlain ? `\\${byte}` : `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;
}

/** Matches just this host, or this path on it with any query. Undefined where the host is no plain name or address. */
export function quickPattern({ host, path }: Target, scope: QuickWish['scope']): string | undefined {
  const site = hostPattern(host);
  if (site === undefined || scope === 'host') return site;
  const [withoutQuery = ''] = path.split('?');
  return `${site}${withoutQuery.replace(/[^\w/%=,~-]/g, escapeByte)}(\\?|$)`;
}

/** `fragile` is the file's own alias, which need not unblock. */
export function quickHeading(choice: QuickChoice, fragile: ActionChanges | undefined): string {
  if (choice === 'allow') return '{ -block }';
  if (choice === 'block') return '{ +block{You chose to block this.} }';
  return fragile === undefined || fragile.has('block') ? '{ fragile }' : '{ fragile -block }';
}

/** Privoxy takes one alias block only, and only before the first section. */
export function defineFragile(text: string): string {
  const lineEnd = lineEndOf(text);
  let at = 0;
  let hasAliasBlock = false;
  for (const { raw, content } of scanLines(text)) {
    if (isSectionHeading(content)) break;
    at += raw.length;
    hasAliasBlock = /^\{\{\s*alias\s*\}\}$/i.test(content);
    if (hasAliasBlock) break;
  }
  const lines = hasAliasBlock ? [FRAGILE_ALIAS] : [...(at > 0 ? [''] : []), '{{alias}}', FRAGILE_ALIAS, ''];
  return endLastLine(text.slice(0, at), lineEnd) + lines.join(lineEnd) + lineEnd + text.slice(at);
}
