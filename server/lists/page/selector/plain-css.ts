import { isTraversal, parse, type Selector, SelectorType, stringify } from 'css-what';
import { outlineOf, safeSelector } from '../../../../shared/page/selector.ts';
import { excerpt, refuse } from '../../unusable-rule.ts';

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const PSEUDO_CLASSES = words(`active any-link autofill checked default defined disabled empty enabled first-child
  first-of-type focus focus-visible focus-within fullscreen host hover in-range indeterminate invalid last-child
  last-of-type link modal only-child only-of-type open optional out-of-range paused picture-in-picture
  placeholder-shown playing popover-open read-only read-write required root scope target user-invalid user-valid valid
  visited`);
const PSEUDO_FUNCTIONS = words(`dir has host host-context is lang not nth-child nth-last-child nth-last-of-type
  nth-of-type state where`);
const PSEUDO_ELEMENTS = words(`after backdrop before cue details-content file-selector-button first-letter first-line
  marker part placeholder selection slotted target-text`);

const JUST_A_NAME = /^(?:[.#][a-zA-Z_][\w-]*|[a-z]+)$/;
const NAME = String.raw`(?:--|-?[a-z_\P{ASCII}])[\w\P{ASCII}-]*`;
const ATTRIBUTE = new RegExp(String.raw`\[ *(?:\*?\|)?${NAME} *(?:[~|^$*]?= *(?:"" *|${NAME} *)(?:[is] *)?)?\]`, 'giu');
/** css-what reads more than browsers do: names that start with a digit, odd attributes and stray signs. */
const FOREIGN = /[.#](?:-?\d|[^\w\P{ASCII}-])|[[\]!$%&=?^`"|]/u;

function checkToken(token: Selector): void {
  if (token.type === SelectorType.PseudoElement && !PSEUDO_ELEMENTS.has(token.name) && !token.name.startsWith('-'))
    refuse(`the pseudo-element ::${excerpt(token.name)} is unknown`);
  if (token.type !== SelectorType.Pseudo) return;
  const { name, data } = token;
  const isKnown = (data === null ? PSEUDO_CLASSES : PSEUDO_FUNCTIONS).has(name) || /^-(moz|webkit)-/.test(name);
  if (!isKnown) refuse(`the ${data === null ? 'pseudo-class' : 'operator'} :${excerpt(name)} is unknown`);
  if (Array.isArray(data)) checkList(data, name === 'has');
}

function checkList(list: readonly Selector[][], isRelative: boolean): void {
  if (list.length === 0) refuse('a selector is missing');
  for (const tokens of list) {
    const ends = isRelative ? tokens.slice(-1) : [...tokens.slice(0, 1), ...tokens.slice(-1)];
    if (ends.some(isTraversal)) refuse('a combinator lacks a selector on one side');
    tokens.forEach(checkToken);
  }
}

function parseOrRefuse(css: string): Selector[][] {
  try {
    if (!FOREIGN.test(outlineOf(css).replace(ATTRIBUTE, ''))) return parse(css);
  } catch {
    // Its message quotes the rest of the rule, and tells a user no more than this one.
  }
  return refuse('the selector is not valid CSS');
}

export interface PlainCss {
  /** Safe to stand in a style sheet. */
  readonly css: string;
  /** The same however it is spaced and quoted. */
  readonly key: string;
}

export function readPlainCss(text: string): PlainCss {
  if (JUST_A_NAME.test(text)) return { css: text, key: text };
  const css = safeSelector(text) ?? refuse('the selector is not valid CSS');
  const list = parseOrRefuse(text);
  checkList(list, false);
  return { css, key: stringify(list) };
}
