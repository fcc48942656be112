// Works out how little of a page must be held back to apply an HTML filter.
import { isTraversal, parse, type Selector, SelectorType } from 'css-what';
import { type Chain, type Step, stepsOf } from '../../../shared/page/procedure.ts';
import { COUNTING, type SelectorList } from './css-match.ts';

export interface HtmlRule {
  /** Can be told from a start tag. Once such an element has ended, all that the rule finds in it is known. */
  readonly held: SelectorList;
  readonly first: SelectorList;
  readonly rest: Chain;
}

/** What must have arrived before a part of a selector can be tested on an element. */
const NEEDS = { startTag: 0, element: 1, page: 2 } as const;
type Need = (typeof NEEDS)[keyof typeof NEEDS];

const OPERATORS: readonly Step[0][] = ['inside', 'beside', 'either', 'has', 'has-text', 'min-text-length', 'upward'];
const PSEUDO_CLASSES = ['empty', 'has', 'is', 'not', 'root', 'scope', 'where'];
const WHOLE_PAGE: SelectorList = [[{ type: SelectorType.Pseudo, name: 'root', data: null }]];

function isSideways(token: Selector | undefined): boolean {
  return token?.type === SelectorType.Adjacent || token?.type === SelectorType.Sibling;
}

function needOf(token: Selector): Need {
  if (token.type !== SelectorType.Pseudo) return NEEDS.startTag;
  const { name, data } = token;
  if (name === 'empty') return NEEDS.element;
  if (!Array.isArray(data)) return /last|only/.test(name) ? NEEDS.page : NEEDS.startTag;
  if (name === 'has') return data.some(([first]) => isSideways(first)) ? NEEDS.page : NEEDS.element;
  const needs = data.flat().map(needOf);
  if (needs.every((need) => need === NEEDS.startTag)) return NEEDS.startTag;
  return needs.includes(NEEDS.page) || data.flat().some(isTraversal) ? NEEDS.page : NEEDS.element;
}

/** Where `:upward(N)` leads back to an element that the selector names itself: the selector up to that element. */
function climbedTo(tokens: readonly Selector[], step: Step | undefined): readonly Selector[] | undefined {
  if (step?.[0] !== 'upward' || typeof step[1] !== 'number') return undefined;
  const combinators = [...tokens.entries()].filter(([, token]) => isTraversal(token)).slice(-step[1]);
  const isDirect = combinators.length === step[1] && combinators.every(([, { type }]) => type === SelectorType.Child);
  return isDirect ? tokens.slice(0, combinators[0]?.[0]) : undefined;
}

function heldFor(tokens: readonly Selector[], rest: Chain): SelectorList {
  const firstMove = rest.findIndex(([name]) => name !== 'has-text' && name !== 'min-text-length');
  const ancestor = climbedTo(tokens, rest[firstMove]);
  if (ancestor) return heldFor(ancestor, rest.slice(firstMove + 1));
  const firstLate = tokens.findIndex((token) => needOf(token) !== NEEDS.startTag);
  const end = firstLate < 0 ? -1 : tokens.findIndex((token, at) => at > firstLate && isTraversal(token));
  const head = end < 0 ? tokens : tokens.slice(0, end);
  const leaves = stepsOf(rest).some(([name]) => name === 'upward' || name === 'beside');
  if (leaves || isSideways(tokens[end]) || head.some((token) => needOf(token) === NEEDS.page)) return WHOLE_PAGE;
  return [head.filter((token) => needOf(token) === NEEDS.startTag)];
}

/** One rule for each member of a selector list. */
export function planHtmlRules([start, ...rest]: Chain): HtmlRule[] {
  if (start?.[0] === 'either') return start[1].flatMap(planHtmlRules);
  if (start?.[0] !== 'inside') return [];
  return parse(start[1]).map((tokens) => ({ held: heldFor(tokens, rest), first: [tokens], rest }));
}

export function holdsWholePage(chain: Chain): boolean {
  const isRoot = (token: Selector): boolean => 'name' in token && ['root', 'html'].includes(token.name);
  return planHtmlRules(chain).some(({ held }) => held.some((tokens) => tokens.every(isRoot)));
}

function findUnknown(token: Selector): string[] {
  if (token.type === SelectorType.PseudoElement) return [`:${token.name}`];
  if (token.type !== SelectorType.Pseudo) return [];
  if (!PSEUDO_CLASSES.includes(token.name) && !COUNTING.test(token.name)) return [token.name];
  return Array.isArray(token.data) ? token.data.flat().flatMap(findUnknown) : [];
}

function findUnknownIn([name, argument]: Step): string[] {
  if (!OPERATORS.includes(name)) return [name];
  return typeof argument === 'string' ? parse(argument).flat().flatMap(findUnknown) : [];
}

/** Undefined where the chain can be run on markup alone. */
export function whyNoHtmlRule(chain: Chain): string | undefined {
  const [unknown] = stepsOf(chain).flatMap(findUnknownIn);
  if (unknown !== undefined) return `an HTML filter cannot use :${unknown}`;
  return planHtmlRules(chain).length === 0 ? 'an HTML filter must start with a CSS selector' : undefined;
}
