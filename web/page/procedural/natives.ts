// Taken before a scriptlet or the page can replace them.
export const after: (callback: () => void, milliseconds: number) => void = setTimeout.bind(window);
export const beforePaint: (callback: () => void) => void = requestAnimationFrame.bind(window);
export const now: () => number = performance.now.bind(performance);
export const Observer = MutationObserver;

const inDocument = Document.prototype.querySelectorAll;
const inElement = Element.prototype.querySelectorAll;
const inFragment = DocumentFragment.prototype.querySelectorAll;

/** Where a chain of operators can stand. */
export type Place = Element | Document | ShadowRoot;

export function isElement(node: Node): node is Element {
  return node.nodeType === node.ELEMENT_NODE;
}

export function selectIn(place: Place, css: string): Element[] {
  if (isElement(place)) return [...inElement.call(place, css)];
  return [...(place === document ? inDocument : inFragment).call(place, css)];
}
