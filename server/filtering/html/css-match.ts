// Matches CSS selectors, as css-what parses them, against the elements of a page that is still arriving.
import { type AttributeSelector, isTraversal, type PseudoSelector, type Selector, SelectorType } from 'css-what';
import { ancestorsOf, descendantsOf, type HtmlElement, type Reading } from './tree.ts';

export type SelectorList = readonly (readonly Selector[])[];

/** The pseudo-classes that count siblings. */
export const COUNTING = /^(?:(first|last|only)|nth(-last)?)-(child|of-type)$/;

const SCOPE: Selector = { type: SelectorType.Pseudo, name: 'scope', data: null };
/** HTML compares the values of these without regard to case. */
const CASELESS = new Set('charset dir http-equiv lang language media method rel target type'.split(' '));

const COMPARISONS: Readonly<Record<string, (value: string, wanted: string) => boolean>> = {
  exists: () => true,
  equals: (value, wanted) => value === wanted,
  element: (value, wanted) => wanted !== '' && value.split(/\s+/).includes(wanted),
  hyphen: (value, wanted) => value === wanted || value.startsWith(`${wanted}-`),
  start: (value, wanted) => wanted !== '' && value.startsWith(wanted),
  end: (value, wanted) => wanted !== '' && value.endsWith(wanted),
  any: (value, wanted) => wanted !== '' && value.includes(wanted),
};

function hasAttribute(element: HtmlElement, token: AttributeSelector, reading: Reading): boolean {
  const name = token.name.toLowerCase();
  const value = reading.attributeOf(element, name);
  if (value === undefined) return false;
  const fold =
    (token.ignoreCase ?? CASELESS.has(name)) === true ? (text: string): string => text.toLowerCase() : String;
  return COMPARISONS[token.action]?.(fold(value), fold(token.value)) ?? false;
}

/** Whether a place, counted from 1, is among those of a formula such as "2n+1". */
function fitsFormula(place: number, formula: string): boolean {
  const plain = formula.toLowerCase().replaceAll(' ', '').replace('odd', '2n+1').replace('even', '2n');
  const [, sign, factor, offset = '0'] = /^([+-]?)(\d*)n([+-]\d+)?$/.exec(plain) ?? [];
  if (factor === undefined) return place === Number(plain);
  const step = Number(`${sign}${factor || 1}`);
  const distance = place - Number(offset);
  return step === 0 ? distance === 0 : distance % step === 0 && distance / step >= 0;
}

function hasPlace(element: HtmlElement, { name, data }: PseudoSelector, reading: Reading): boolean {
  const [, edge, fromEnd, among] = COUNTING.exec(name) ?? [];
  const siblings = element.parent?.children ?? [element];
  const peers = among === 'child' ? siblings : siblings.filter((sibling) => sibling.name === element.name);
  if (among !== 'child') reading.spend(siblings.length);
  const at = among === 'child' ? element.position : peers.indexOf(element);
  if (edge === 'only') return peers.length === 1;
  return fitsFormula(edge === 'last' || fromEnd ? peers.length - at : at + 1, edge ? '1' : String(data));
}

function hasPseudoClass(element: HtmlElement, token: PseudoSelector, reading: Reading, scope?: HtmlElement): boolean {
  const { name, data } = token;
  if (Array.isArray(data)) {
    if (name !== 'has') return matches(element, data, reading, scope) === (name !== 'not');
    return data.some((tokens) => selectFrom(element, [fromScope(tokens)], reading).length > 0);
  }
  if (name === 'scope') return element === scope;
  if (name === 'root') return element.parent === undefined;
  return name === 'empty' ? element.content.length === 0 : hasPlace(element, token, reading);
}

function fromScope(tokens: readonly Selector[]): Selector[] {
  if (tokens[0] && isTraversal(tokens[0])) return [SCOPE, ...tokens];
  return [SCOPE, { type: SelectorType.Descendant }, ...tokens];
}

/** From the right of a token to its left. */
function stepBack(element: HtmlElement, token: Selector, reading: Reading, scope?: HtmlElement): HtmlElement[] {
  const { parent, position } = element;
  switch (token.type) {
    case SelectorType.Descendant:
      return ancestorsOf(element);
    case SelectorType.Child:
      return parent ? [parent] : [];
    case SelectorType.Adjacent:
      return parent?.children.slice(Math.max(0, position - 1), position) ?? [];
    case SelectorType.Sibling:
      return parent?.children.slice(0, position) ?? [];
    case SelectorType.Tag:
      return element.name === token.name.toLowerCase() ? [element] : [];
    case SelectorType.Attribute:
      return hasAttribute(element, token, reading) ? [element] : [];
    case SelectorType.Pseudo:
      return hasPseudoClass(element, token, reading, scope) ? [element] : [];
    default:
      return token.type === SelectorType.Universal ? [element] : [];
  }
}

/** All ways through the selector are followed at once, so nothing backtracks. */
function matchesOne(element: HtmlElement, tokens: readonly Selector[], reading: Reading, scope?: HtmlElement): boolean {
  let reached = [element];
  for (const token of tokens.toReversed()) {
    const next = reached.flatMap((one) => {
      const found = stepBack(one, token, reading, scope);
      reading.spend(1 + found.length);
      return found;
    });
    if (next.length === 0) return false;
    reached = reached.length > 1 ? [...new Set(next)] : next;
  }
  return true;
}

/** A look at the tag's name alone turns most elements down. */
function hasOtherName({ name }: HtmlElement, tokens: readonly Selector[]): boolean {
  const first = tokens[tokens.findLastIndex(isTraversal) + 1];
  return first?.type === SelectorType.Tag && first.name.toLowerCase() !== name;
}

export function matches(element: HtmlElement, list: SelectorList, reading: Reading, scope?: HtmlElement): boolean {
  return list.some((tokens) => !hasOtherName(element, tokens) && matchesOne(element, tokens, reading, scope));
}

/** Whether a selector that starts with `:scope` can lead to that element itself or to a sibling. */
function leavesScope(tokens: readonly Selector[]): boolean {
  const [first] = tokens;
  const combinator = tokens.find(isTraversal)?.type;
  const startsAtScope = first?.type === SelectorType.Pseudo && first.name === 'scope';
  return startsAtScope && combinator !== SelectorType.Child && combinator !== SelectorType.Descendant;
}

/** What the selectors find from an element, which is their `:scope`. */
export function selectFrom(scope: HtmlElement, list: SelectorList, reading: Reading): HtmlElement[] {
  const pool = descendantsOf(list.some(leavesScope) ? (scope.parent ?? scope) : scope);
  reading.spend(pool.length);
  return pool.filter((element) => matches(element, list, reading, scope));
}
