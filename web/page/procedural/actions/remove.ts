import { actions } from '../chain.ts';
import { belongsToReact, mayChange } from '../hydration.ts';
import { createMark } from '../marks.ts';

/** For each element that React still counts on, the node that followed it. */
const followers = new WeakMap<Node, Node | null>();

function isGone(child: Node, parent: Node): boolean {
  return followers.has(child) && child.parentNode !== parent;
}

function removeChild<Child extends Node>(this: Node, child: Child): Child {
  if (!isGone(child, this)) Node.prototype.removeChild.call(this, child);
  return child;
}

function insertBefore<Child extends Node>(this: Node, child: Child, before: Node | null): Child {
  let next = before;
  while (next && isGone(next, this)) next = followers.get(next) ?? null;
  Node.prototype.insertBefore.call(this, child, next === before || next?.parentNode === this ? next : null);
  return child;
}

/** React takes its whole tree down when a node is not where it left it, so the parent learns to overlook that. */
function coverUp(element: Element): void {
  followers.set(element, element.nextSibling);
  for (const [name, value] of Object.entries({ removeChild, insertBefore }))
    Object.defineProperty(element.parentNode, name, { value, configurable: true, writable: true });
}

export default function enrol(): void {
  actions.remove = () => {
    const hide = createMark('display:none!important');
    return (elements) => {
      for (const element of elements.filter(mayChange)) {
        if (belongsToReact(element)) coverUp(element);
        element.remove();
      }
      hide(elements.filter(({ isConnected }) => isConnected));
    };
  };
}
