import type { Moment } from '../../../../shared/scriptlets/rules.ts';
import { attempt, getterOf, listen } from './natives.ts';

const ORDER = { loading: 0, interactive: 1, complete: 2 };

export const readyStateOf = getterOf(Document.prototype, 'readyState');

/** Does the work once, as soon as the document has come that far. */
export function at(moment: Moment, work: () => void, page: Document = document): void {
  let isDone = false;
  const check = (): void => {
    if (isDone || ORDER[readyStateOf(page)] < ORDER[moment]) return;
    isDone = true;
    attempt(work);
  };
  check();
  if (!isDone) listen(page, 'readystatechange', check, true);
}
