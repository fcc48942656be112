import { ignoreAssignments } from './inert.ts';

const LOCKED_EVENTS = ['contextmenu', 'selectstart', 'dragstart', 'copy', 'cut', 'paste'];

/** Runs before the event reaches the elements whose attribute would only forbid it. */
function dropRefusals(event: Event): void {
  const attribute = `on${event.type}`;
  for (const target of event.composedPath()) {
    const isRefusing = target instanceof Element && /^\s*return\s+false/.test(target.getAttribute(attribute) ?? '');
    if (isRefusing) target.removeAttribute(attribute);
  }
}

export default function preventLocks(): void {
  for (const type of LOCKED_EVENTS) addEventListener(type, dropRefusals, true);
  // A handler for the whole page is there to forbid. Applications listen on their own elements, or add listeners.
  for (const handler of ['oncontextmenu', 'onselectstart', 'oncopy']) {
    ignoreAssignments(Document.prototype, handler);
    ignoreAssignments(HTMLBodyElement.prototype, handler, HTMLElement.prototype);
  }
}
