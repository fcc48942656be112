import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { followChanges, selectAll } from './support/dom.ts';
import { at, readyStateOf } from './support/moment.ts';

export default function removeClasses({ names, selector, at: moment, stays }: Rule<'remove-classes'>): void {
  const bearers = names.map((name) => `${selector}.${CSS.escape(name)}`).join();
  const remove = (): 'done' | undefined => {
    for (const element of selectAll(bearers)) element.classList.remove(...names);
    return !stays && readyStateOf(document) === 'complete' ? 'done' : undefined;
  };
  at(moment, () => followChanges(remove, { attributes: ['class'] }));
}
