// The suspects that come from the lists.

import type { Rule } from '../../shared/rules/actions-compiler.ts';
import { hostOf } from '../../shared/rules/target.ts';
import { bytesToText, textToBytes } from '../../shared/text/bytes.ts';
import type { ActiveRule, PageRules } from '../lists/page/page-rules.ts';
import type { Scene, Suspect } from './suspect.ts';

/** No exception lifts such a rule; only `-block` does. */
const IMPORTANT = /[$,]important(,|$)/;
const MODIFIER = /[$,](removeparam|csp|permissions|replace|urlskip|uritransform)(=|,|$)/;
/** None of the characters that have a meaning in a list's pattern. */
const PLAIN_ADDRESS = /^[\w.:%~=@+/-]+$/;

const PAGE_DEEDS: Record<ActiveRule['deed']['kind'], string> = {
  hide: 'Hides elements',
  style: 'Restyles elements',
  procedural: 'Hides or changes elements',
  scriptlet: 'Changes scripts',
  html: 'Takes elements out',
  header: 'Takes a header out',
};

function exceptionFor({ target }: Scene, options: string): string | undefined {
  const [path = '/'] = target.path.split('?');
  const address = target.authority + path;
  return PLAIN_ADDRESS.test(address) ? `@@||${address}^$${options}` : undefined;
}

/** A list can lift its block for one asking site, which an actions file cannot. */
export function withListRemedy<Block extends Suspect>(block: Block): Block {
  if (IMPORTANT.test(block.text)) return block;
  const listRule = (scene: Scene): string | undefined =>
    scene.isTunnel || scene.asker === undefined ? undefined : exceptionFor(scene, `domain=${scene.asker}`);
  return { ...block, remedy: { ...block.remedy, listRule } };
}

/** For a rule that changes a request's address or its response. */
export function modifierSuspect({ file, line, text }: Rule, site: string): Suspect {
  const kind = IMPORTANT.test(text) ? undefined : MODIFIER.exec(text)?.[1];
  return {
    id: `${site} ${file}:${line}`,
    site,
    what: `Changes requests to ${site}, or their responses`,
    text: bytesToText(text),
    file,
    line,
    source: 'list',
    remedy: { words: '-block', scope: 'url', listRule: (scene) => kind && exceptionFor(scene, kind) },
  };
}

export function pageRuleSuspect(rule: ActiveRule, pages: PageRules, site: string): Suspect {
  const { file, line } = pages.originOf(rule);
  const listRule = ({ target }: Scene): string => `${hostOf(target)}#@${textToBytes(rule.text.slice(1))}`;
  return {
    id: `${site} ${file}:${line}`,
    site,
    what: `${PAGE_DEEDS[rule.deed.kind]} in the pages of ${site}`,
    text: rule.text,
    file,
    line,
    source: 'list',
    remedy: { words: '-filter', scope: 'host', listRule },
  };
}

/** All the generic hiding rules that are no suspects of their own. */
export function genericHidingSuspect(lists: readonly string[], site: string): Suspect {
  return {
    id: `${site} generic hiding`,
    site,
    what: `Hides elements in the pages of ${site}`,
    text: 'One of the hiding rules for all sites',
    file: lists.join(', '),
    line: 0,
    source: 'list',
    remedy: { words: '-filter', scope: 'host', listRule: ({ target }) => `@@||${hostOf(target)}^$generichide` },
  };
}
