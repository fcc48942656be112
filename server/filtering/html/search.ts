import { parse } from 'css-what';
import type { Chain, Step, TextPattern } from '../../../shared/page/procedure.ts';
import { matches, selectFrom } from './css-match.ts';
import type { HtmlRule } from './html-rule.ts';
import { ancestorsOf, descendantsOf, type HtmlElement, type Reading } from './tree.ts';

/** Runs a match that might backtrack without end. Undefined where it had to give up. */
export type MatchGuard = (match: () => boolean) => boolean | undefined;

type Search = (elements: readonly HtmlElement[]) => readonly HtmlElement[];

const JUST_TEXT = /^(?:\\\W|[^$(-+.?[-^{-}])*$/;
/** Searching so many characters costs about as much as testing one element. */
const CHARACTERS_PER_STEP = 50;

function textTest(pattern: TextPattern, reading: Reading, guard: MatchGuard): (element: HtmlElement) => boolean {
  const regex = new RegExp(...pattern);
  const isQuick = JUST_TEXT.test(pattern[0]);
  return (element) => {
    const text = reading.textOf(element);
    reading.spend(text.length / CHARACTERS_PER_STEP);
    return isQuick ? regex.test(text) : guard(() => regex.test(text)) === true;
  };
}

function climber(goal: number | string, reading: Reading): Search {
  if (typeof goal === 'number') return (elements) => elements.flatMap((one) => ancestorsOf(one)[goal - 1] ?? []);
  const list = parse(goal);
  const isGoal = (ancestor: HtmlElement): boolean => matches(ancestor, list, reading);
  return (elements) => elements.flatMap((one) => ancestorsOf(one).find(isGoal) ?? []);
}

function compileStep(step: Step, reading: Reading, guard: MatchGuard): Search {
  switch (step[0]) {
    case 'inside':
    case 'beside': {
      const list = parse(step[1]);
      return (elements) => elements.flatMap((one) => selectFrom(one, list, reading));
    }
    case 'either': {
      const searches = step[1].map((chain) => compileChain(chain, reading, guard));
      return (elements) => searches.flatMap((search) => search(elements));
    }
    case 'has': {
      const search = compileChain(step[1], reading, guard);
      return (elements) => elements.filter((one) => search([one]).length > 0 === step[2]);
    }
    case 'has-text': {
      const test = textTest(step[1], reading, guard);
      return (elements) => elements.filter(test);
    }
    case 'min-text-length':
      return (elements) => elements.filter((one) => reading.textOf(one).length >= step[1]);
    case 'upward':
      return climber(step[1], reading);
    default:
      throw new Error(`an HTML filter cannot use :${step[0]}`);
  }
}

function compileChain(chain: Chain, reading: Reading, guard: MatchGuard): Search {
  const searches = chain.map((step) => compileStep(step, reading, guard));
  return (start) => searches.reduce((elements, search) => [...new Set(search(elements))], start);
}

/** Gives what a rule takes out, of a held element that has ended. */
export function compileSearch(
  { first, rest }: HtmlRule,
  reading: Reading,
  guard: MatchGuard,
): (held: HtmlElement) => readonly HtmlElement[] {
  const search = compileChain(rest, reading, guard);
  return (held) => search(descendantsOf(held, [held]).filter((element) => matches(element, first, reading)));
}
