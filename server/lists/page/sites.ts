// The list of sites in front of a page rule.

import { normalHostName } from '../../../shared/text/host-name.ts';
import { safeLengthOf } from '../expressions.ts';
import { checkedRegExp, refuse } from '../unusable-rule.ts';

export const EVERY_SITE = '*';

export interface SitePattern {
  readonly host: string;
  readonly path?: string;
  /** On longer text, one of the two might backtrack for long. */
  readonly safeLength: number;
}

export type Site = { readonly isNegated: boolean } & (
  | { readonly name: string; readonly pathStart?: string }
  | { readonly pattern: SitePattern }
);

/** A regular expression may hold commas. */
const ENTRY = /\s*(~?)(?:\/((?:\\.|[^/\\])+)\/(?=,|$)|([^,]+))/g;
/** A host, perhaps with ".*" for any public suffix, and then ">>" for the frames in its pages or a path's start. */
const NAMED = /^(.*?)(\.\*)?(?:(>>)|(\/.*))?$/;
const IPV6 = /^\[([\da-f:.]+)\]$/i;
const NO_SITE = 'the sites in front cannot be read';
const LONGEST_URL = 1 << 20;

/** From its first slash on, it is about the path. */
function readPattern(source: string): SitePattern {
  const slash = source.indexOf('\\/');
  const parts = slash < 0 ? [source] : [`${source.slice(0, slash)}$`, `^${source.slice(slash)}`];
  for (const part of parts) checkedRegExp(part);
  const [host = '', path] = parts;
  return { host, path, safeLength: safeLengthOf(parts, LONGEST_URL) };
}

function readNamed(text: string, isNegated: boolean): Site | undefined {
  const [, host = '', entity = '', frames = '', pathStart] = NAMED.exec(text) ?? [];
  const name = host === EVERY_SITE ? host : (IPV6.exec(host)?.[1]?.toLowerCase() ?? normalHostName(host));
  return name === undefined ? undefined : { isNegated, name: name + entity + frames, pathStart };
}

/** A name that is none is left out, unless the rule would then hold in more places. */
export function readSites(text: string): Site[] {
  const sites: Site[] = [];
  let hasUnread = false;
  for (const [, tilde, source, named = ''] of text.matchAll(ENTRY)) {
    const isNegated = tilde === '~';
    const site = source ? { isNegated, pattern: readPattern(source) } : readNamed(named.trim(), isNegated);
    if (site) sites.push(site);
    else if (isNegated) refuse(NO_SITE);
    else hasUnread = true;
  }
  const wouldBeGeneric = hasUnread ? sites.every(({ isNegated }) => isNegated) : text !== '' && sites.length === 0;
  if (wouldBeGeneric) refuse(NO_SITE);
  return sites;
}
