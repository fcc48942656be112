// A framework that hydrates a page expects the tree as the server sent it. This tells when that is over.
import { runLater, runSoon } from './changes.ts';
import { after, now } from './natives.ts';

/** An advert that never arrives must not put off the rules for good. */
const LOAD_PATIENCE_MILLISECONDS = 3000;
const HYDRATION_PATIENCE_MILLISECONDS = 10_000;
/** React leaves such properties on the nodes that it has taken over, and on its root. */
const REACT_NODE = /^__react(Fiber|InternalInstance)\$/;
const REACT_ROOT = /^__reactContainer\$/;

let loadedAt: number | undefined;

function noteLoad(): void {
  loadedAt ??= now();
  runSoon();
}

addEventListener('load', () => after(noteLoad, 0));
document.addEventListener('DOMContentLoaded', () => after(noteLoad, LOAD_PATIENCE_MILLISECONDS));

function hasKey(node: Node, key: RegExp): boolean {
  return Object.keys(node).some((name) => key.test(name));
}

export function belongsToReact(node: Node): boolean {
  return hasKey(node, REACT_NODE);
}

/** A comment "$" opens a part that React hydrates by itself, later than what is around it. */
function holdsLatePart(parent: Node): boolean {
  return [...parent.childNodes].some((child) => child.nodeType === child.COMMENT_NODE && child.nodeValue?.[0] === '$');
}

function awaitsReact(element: Element): boolean {
  for (let node = element.parentNode; node; node = node.parentNode) {
    if (hasKey(node, REACT_ROOT)) return true;
    if (belongsToReact(node)) return holdsLatePart(node);
  }
  return false;
}

/** Where it is too early to change the element, the rules will run again. */
export function mayChange(element: Element): boolean {
  if (belongsToReact(element)) return true;
  if (loadedAt === undefined) return false;
  if (now() - loadedAt > HYDRATION_PATIENCE_MILLISECONDS || !awaitsReact(element)) return true;
  runLater();
  return false;
}
