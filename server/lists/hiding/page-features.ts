import { ITEMS_PER_STEP } from '../../../shared/steps.ts';

/** What the generic hiding rules are filed under. */
export interface PageFeatures {
  readonly classes: string[];
  readonly ids: string[];
  readonly hrefs: string[];
}

/** It also finds the markup in scripts, whose quotes may be escaped. */
const ATTRIBUTE = /\b(class|classname|id|href)\s{0,8}=\s{0,8}(?:\\?["']([^"'<>\\]{1,2000})|([^\s"'<>\\]{1,2000}))/gi;

function kindOf(attribute: string): keyof PageFeatures {
  if (attribute === 'id') return 'ids';
  return attribute === 'href' ? 'hrefs' : 'classes';
}

/** The page's classes, ids and links, each once, in portions that take little time to look up. */
export function* pageFeatures(page: string): Generator<PageFeatures> {
  const seen = { classes: new Set<string>(), ids: new Set<string>(), hrefs: new Set<string>() };
  let portion: PageFeatures = { classes: [], ids: [], hrefs: [] };
  let count = 0;
  for (const [, name = '', quoted, bare = ''] of page.matchAll(ATTRIBUTE)) {
    const kind = kindOf(name.toLowerCase());
    const value = quoted ?? bare;
    for (const word of kind === 'classes' ? value.split(/\s+/) : [value]) {
      if (!seen[kind].has(word)) portion[kind].push(word);
      seen[kind].add(word);
    }
    if (++count % ITEMS_PER_STEP !== 0) continue;
    yield portion;
    portion = { classes: [], ids: [], hrefs: [] };
  }
  yield portion;
}
