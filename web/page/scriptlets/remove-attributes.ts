import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { followChanges, selectAll } from './support/dom.ts';
import { at } from './support/moment.ts';

export default function removeAttributes(rule: Rule<'remove-attributes'>): void {
  const { names, selector, stays, isUrgent } = rule;
  const bearers = names.map((name) => `${selector}[${CSS.escape(name)}]`).join();
  const remove = (): void => {
    for (const element of selectAll(bearers)) for (const name of names) element.removeAttribute(name);
  };
  at(rule.at, stays ? () => followChanges(remove, { attributes: names, isUrgent }) : remove);
  // The page's handlers of DOMContentLoaded must not find what the parser has added since the last look.
  if (rule.at === 'loading') at('interactive', remove);
}
