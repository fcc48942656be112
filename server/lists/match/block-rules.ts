import type { ActionSet } from '../../../shared/actions/action-set.ts';
import type { ActionName } from '../../../shared/actions/catalogue.ts';
import type { ActionChanges } from '../../../shared/actions/changes.ts';
import { interpretToken, mergeChanges } from '../../../shared/actions/interpret.ts';
import type { Rule, Section } from '../../../shared/rules/actions-compiler.ts';
import type { Decision } from '../../../shared/rules/decision.ts';
import { parseUrlPattern } from '../../../shared/rules/pattern.ts';
import { isShippedException } from '../../../shared/rules/shipped-exceptions.ts';
import type { ActionToken } from '../../../shared/syntax/action-list.ts';
import { textToBytes } from '../../../shared/text/bytes.ts';
import type { ListedRule } from '../network/rule.ts';
import type { ResourceType } from './request-facts.ts';

/** The action words that choose the answer. Where the type is unknown, the actions files decide. */
const STAND_INS = {
  page: ['-handle-as-image', '-handle-as-empty-document'],
  image: ['+handle-as-image', '-handle-as-empty-document'],
  empty: ['-handle-as-image', '+handle-as-empty-document'],
  unknown: [],
} as const;

const MAX_REMEMBERED_RULES = 1000;
const MAX_SHOWN_LENGTH = 300;
/** The list has done the matching, so the pattern is never tried. */
const UNUSED_PATTERN = parseUrlPattern('/');
const NO_ALIASES = new Map<string, ActionChanges>();

function standInFor(type: ResourceType): keyof typeof STAND_INS {
  if (type === 'main_frame' || type === 'sub_frame') return 'page';
  if (type === 'image') return 'image';
  return type === 'other' ? 'unknown' : 'empty';
}

function shortened(text: string): string {
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
}

function makeRule(file: string, { line, text }: ListedRule, tokens: readonly ActionToken[]): Rule {
  const changes = mergeChanges(tokens.map((token) => interpretToken(token, NO_ALIASES)));
  const section: Section = { file, line, tokens, changes, rules: [] };
  const shown = textToBytes(shortened(text));
  const rule: Rule = { file, line, text: shown, pattern: UNUSED_PATTERN, section, source: 'list' };
  section.rules.push(rule);
  return rule;
}

/**
 * The user has switched the action off for this request, in a section other than the catch-all. Shipped exceptions
 * undo shipped rules only. But pages for logging in and paying, which they mark as fragile, stay unchanged.
 */
export function isSwitchedOff({ matches }: Decision, action: ActionName): boolean {
  return matches.some((rule) => {
    const { changes } = rule.section;
    if (rule.text === '/' || changes.get(action)?.type !== 'off') return false;
    return !isShippedException(rule) || (action === 'filter' && changes.get('block')?.type === 'off');
  });
}

/**
 * Turns a list's match into a rule that sets `+block`. Each has its own reason and so leads to its own ActionSet.
 * Those would crowd out the memo of the actions files, so they grow on copies, which are dropped now and then.
 */
export class BlockRules {
  readonly #names: readonly string[];
  readonly #rules = new Map<string, Rule>();
  #copies = new WeakMap<ActionSet, ActionSet>();

  constructor(names: readonly string[]) {
    this.#names = names;
  }

  /** `remark` is added to the reason. */
  apply(decision: Decision, listed: ListedRule, type: ResourceType, remark = ''): void {
    const standIn = standInFor(type);
    const rule = this.#remembered(`${standIn}${remark}`, listed, (file) => [
      { word: '+block', parameter: textToBytes(`${file}: ${shortened(listed.text)}${remark}`) },
      ...STAND_INS[standIn].map((word) => ({ word })),
    ]);
    const copy = this.#copies.get(decision.actions) ?? decision.actions.withJust(new Map());
    this.#copies.set(decision.actions, copy);
    decision.actions = copy;
    decision.apply(rule);
  }

  /** Puts a rule that sets no action among the matches, for the tracer to show. */
  note(decision: Decision, listed: ListedRule): Rule {
    const rule = this.#remembered('note', listed, () => []);
    decision.matches.push(rule);
    return rule;
  }

  #remembered(use: string, listed: ListedRule, tokensFor: (file: string) => ActionToken[]): Rule {
    const key = `${use} ${listed.list} ${listed.line} ${listed.text.slice(0, MAX_SHOWN_LENGTH)}`;
    const known = this.#rules.get(key);
    if (known) return known;
    if (this.#rules.size >= MAX_REMEMBERED_RULES) {
      this.#rules.clear();
      this.#copies = new WeakMap();
    }
    const file = this.#names[listed.list] ?? '';
    const rule = makeRule(file, listed, tokensFor(file));
    this.#rules.set(key, rule);
    return rule;
  }
}
