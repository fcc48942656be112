// Styles single elements. One that may not be changed yet is named by its position; any other gets an attribute.
import { addStyles } from '../styles.ts';
import type { Action } from './chain.ts';
import { onEachChange } from './changes.ts';
import { mayChange } from './hydration.ts';

interface Mark {
  readonly attribute: string;
  readonly declarations: string;
  untouched: readonly Element[];
}

/** Positions are worked out anew on each change of the tree. */
const MAX_UNTOUCHED = 200;
/** Different in each page, so that no script can look for it. */
const PREFIX = `data-${Math.random().toString(36).slice(2, 8)}-`;

const marks: Mark[] = [];
const sheet = addStyles('');
let written = '';

function placeOf(element: Element, known: Map<Element, number>): number {
  let place = 0;
  for (let one: Element | null = element; one; one = one.previousElementSibling) {
    place += known.get(one) ?? 1;
    if (known.has(one)) break;
  }
  known.set(element, place);
  return place;
}

function pathOf(element: Element, known: Map<Element, number>): string {
  const parent = element.parentElement;
  return parent ? `${pathOf(parent, known)}>:nth-child(${placeOf(element, known)})` : ':root';
}

function write(): void {
  const known = new Map<Element, number>();
  const rules = marks.map(({ attribute, declarations, untouched }) => {
    const paths = untouched.filter((element) => document.contains(element)).map((element) => pathOf(element, known));
    return `${[`[${attribute}][${attribute}]`, ...paths].join()}{${declarations}}`;
  });
  const css = `@layer privet{${rules.join('')}}`;
  if (css !== written) sheet.replaceSync(css);
  written = css;
}

onEachChange.push(write);

/** Tells whether the element is in a shadow tree, where a sheet of the document does not reach by itself. */
function reachIntoShadow(element: Element): boolean {
  const root = element.getRootNode();
  if (!(root instanceof ShadowRoot)) return false;
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  return true;
}

/** Gives an action that styles the elements that it is given, and no longer those that it was given before. */
export function createMark(declarations: string): Action {
  const attribute = PREFIX + marks.length;
  const mark: Mark = { attribute, declarations, untouched: [] };
  marks.push(mark);
  let marked = new Set<Element>();
  return (elements) => {
    const before = marked;
    const untouched: Element[] = [];
    marked = new Set(elements);
    for (const element of before) if (!marked.has(element)) element.removeAttribute(attribute);
    for (const element of elements) {
      const isInShadow = reachIntoShadow(element);
      if (element.hasAttribute(attribute)) continue;
      if (isInShadow || untouched.length === MAX_UNTOUCHED || mayChange(element)) element.setAttribute(attribute, '');
      else untouched.push(element);
    }
    mark.untouched = untouched;
  };
}

/** Looks at the page as it would be without these styles. */
export function withoutMarks<Result>(look: () => Result): Result {
  sheet.disabled = true;
  try {
    return look();
  } finally {
    sheet.disabled = false;
  }
}
