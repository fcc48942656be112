import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { followChanges, selectAll } from './support/dom.ts';
import { defineProperty, later } from './support/natives.ts';
import { parseMarkup } from './support/trusted-types.ts';

const MARK = Symbol.for('added markup');

/** The markup may hold a frame of the same site, which would get the markup again, without end. */
function isInsideMarkedPage(scope: Window): boolean {
  const outer = scope.frameElement?.ownerDocument.defaultView;
  return outer ? MARK in outer || isInsideMarkedPage(outer) : false;
}

export default function addMarkup({ parent, markup, lifetime }: Rule<'add-markup'>): void {
  defineProperty(window, MARK, { value: true });
  if (isInsideMarkedPage(window)) return;
  const nodes = [...parseMarkup(markup, 'text/html').body.childNodes];
  const remove = (): void => {
    for (const node of nodes) node.remove();
  };
  const add = (): 'done' | undefined => {
    const [element] = selectAll(parent);
    if (!element) return undefined;
    element.append(...nodes);
    if (lifetime !== undefined) later(remove, lifetime);
    return 'done';
  };
  followChanges(add, { isUrgent: true });
}
