import { apply, attempt, getterOf, unbind } from './natives.ts';

export const NativeObserver = MutationObserver;
export const textOf = getterOf(Node.prototype, 'textContent');
export const getAttribute = unbind(Element.prototype.getAttribute);
export const setAttribute = unbind(Element.prototype.setAttribute);

const { querySelectorAll } = Document.prototype;
const { matches } = Element.prototype;
const whenIdle = (window.requestIdleCallback ?? requestAnimationFrame).bind(window);

/** A selector that the browser does not know selects nothing. */
export function selectAll(selector: string): Element[] {
  return attempt((): Element[] => [...apply(querySelectorAll, document, [selector])]) ?? [];
}

export function isSelected(element: unknown, selector: string): boolean {
  return attempt((): boolean => apply(matches, element, [selector])) ?? false;
}

interface Following {
  /** The attributes whose changes matter too. */
  readonly attributes?: readonly string[];
  /** Work before the page's next script runs, and not when the browser has time. */
  readonly isUrgent?: boolean;
}

/** Does the work now, and again after the document has changed, until it returns `'done'`. */
export function followChanges(work: () => unknown, { attributes, isUrgent }: Following = {}): void {
  let isDue = false;
  const run = (): void => {
    isDue = false;
    if (attempt(work) === 'done') observer.disconnect();
    // The work's own changes must not call for it again.
    observer.takeRecords();
  };
  const observer = new NativeObserver(() => {
    if (isUrgent) run();
    else if (!isDue) {
      isDue = true;
      whenIdle(run, { timeout: 50 });
    }
  });
  observer.observe(document, { childList: true, subtree: true, attributeFilter: attributes && [...attributes] });
  run();
}
